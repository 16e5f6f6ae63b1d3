/*
 * Runs one of LCDproc's C modules for the server, as two processes. The keeper (keeper.c) holds the
 * privileges and the settings that it was started with, and forks a worker (worker.c) on request.
 * The worker loads the module, lets it open the device, drops the privileges, and only then listens.
 */
#ifndef HOST_H
#define HOST_H

#define _GNU_SOURCE
#include <stdbool.h>
#include <stddef.h>

enum { CONTROL_FD = 3, CHANNEL_FD, STDOUT_FD, PROGRAM_FD };

/* The module's functions, in the order of its struct. */
#define CALLS(X) \
  X(init) X(close) X(width) X(height) X(clear) X(flush) X(string) X(chr) X(get_key) X(vbar) X(hbar) \
  X(pbar) X(num) X(heartbeat) X(icon) X(cursor) X(set_char) X(get_free_chars) X(cellwidth) \
  X(cellheight) X(get_contrast) X(set_contrast) X(get_brightness) X(set_brightness) X(backlight) \
  X(output) X(get_info)
#define AS_CONSTANT(name) CALL_##name,
enum call { CALLS(AS_CONSTANT) CALL_COUNT };
extern const char *const call_names[CALL_COUNT];

/* All of it is read once, from the server that started the keeper. */
struct setup {
  char *file, *name, *user;
  bool has_pbar;
  int frame_ms, display_width, display_height;
  /* Section, key and value, each ended by a NUL, over and over. A section's own entry has no key. */
  char *config;
  size_t config_size;
};
extern struct setup setup;

/* Shared with the keeper, so that it can say in which call a worker ended. */
extern volatile unsigned *current_call;

typedef void (*function)(void);

/* services.c */
void say(const char *format, ...) __attribute__((format(printf, 1, 2)));
#define FAIL(...) (say("failed " __VA_ARGS__), _exit(1))
bool read_exactly(int fd, void *buffer, size_t size);
short config_get_bool(const char *section, const char *key, int index, short fallback);
long config_get_int(const char *section, const char *key, int index, long fallback);
double config_get_float(const char *section, const char *key, int index, double fallback);
const char *config_get_string(const char *section, const char *key, int index, const char *fallback);
int config_has_section(const char *section);
int config_has_key(const char *section, const char *key);

/* module.c */
void load_module(void);
bool module_has(enum call call);
int ask_number(enum call call, int argument);
const char *ask_text(enum call call);
void tell(enum call call, const int numbers[4], char *text);

/* worker.c */
_Noreturn void work(void);

/* keeper.c */
void signal_on_parent_exit(int number);

#endif

/*
 * A module that writes each call that it gets to the file `Log`, and misbehaves on request.
 * It declares the struct by itself, so that a slip in the host's layout shows.
 */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct driver {
  void *variables[4], *up_to_hbar[11];
#ifdef PBAR
  void *pbar;
#endif
  void *from_num[15];
  char *name, *filename;
  void *module_handle, *private_data;
  int (*store_private_ptr)(struct driver *, void *);
  short (*get_bool)(const char *, const char *, int, short);
  long (*get_int)(const char *, const char *, int, long);
  double (*get_float)(const char *, const char *, int, double);
  const char *(*get_string)(const char *, const char *, int, const char *);
  int (*has_section)(const char *);
  int (*has_key)(const char *, const char *);
  int (*display_width)(void), (*display_height)(void);
} Driver;

void report(int level, const char *format, ...);

#ifndef VERSION
#define VERSION "0.5"
#endif
char *api_version = VERSION, *symbol_prefix = "probe_";
int stay_in_foreground = 0, supports_multiple = 0;

#define LOG(...) dprintf(*(int *)self->private_data, __VA_ARGS__)
#define SETTING(key) self->get_string(self->name, key, 0, "")

static int log_fd, keys_fd;

static void misbehave(const char *how) {
  if (strcmp(how, "crash") == 0) *(volatile int *)8 = 0;
  if (strcmp(how, "exit") == 0) exit(3);
  while (strcmp(how, "block") == 0) pause();
}

int probe_init(Driver *self) {
  self->store_private_ptr(self, &log_fd);
  log_fd = open(SETTING("Log"), O_WRONLY | O_APPEND);
  if (log_fd < 0) return report(1, "%s: cannot open %s", self->name, SETTING("Log")), -1;
  keys_fd = open(SETTING("Keys"), O_RDONLY | O_NONBLOCK);
  open(SETTING("Device"), O_RDWR | O_NOCTTY);
  LOG("init pid=%d uid=%d\n", getpid(), getuid());
  LOG("config %s %d %d %ld %ld %g [%s] [%s] [%s] %d %d %d %dx%d\n", self->name,
      self->get_bool(self->name, "yes", 0, 7), self->get_bool(self->name, "Word", 0, 7),
      self->get_int(self->name, "Hex", 0, 7), self->get_int(self->name, "Word", 0, 7),
      self->get_float(self->name, "Half", 0, 7), self->get_string(self->name, "Word", 1, "none"),
      self->get_string(self->name, "Word", -1, "none"), self->get_string(self->name, "Word", 3, "none"),
      self->has_key(self->name, "WORD"), self->has_section("Empty"), self->has_section("absent"),
      self->display_width(), self->display_height());
  misbehave(SETTING("Init"));
  report(3, "%s: ready\nwith %d%%", self->name, 100);
  return 0;
}

#ifndef KEYS_ONLY
int probe_width(Driver *self) { return (int)self->get_int(self->name, "Width", 0, 16); }
int probe_height(void) { return 2; }
/* Without the prefix, which the ABI allows. */
void clear(Driver *self) { LOG("clear\n"); }
void probe_flush(Driver *self) { LOG("flush\n"); }
void probe_chr(Driver *self, int x, int y, char c) { LOG("chr %d %d %c\n", x, y, c); }
void probe_string(Driver *self, int x, int y, const char *text) {
  LOG("string %d %d %s\n", x, y, text);
  if (strcmp(text, "grumble") == 0) report(2, "grumble"), fputs("mumble\n", stderr);
  misbehave(text);
}
#endif

#ifndef MINIMAL
const char *probe_get_key(void) {
  static char key[2];
  return read(keys_fd, key, 1) == 1 ? key : NULL;
}
void probe_close(Driver *self) {
  LOG("close\n");
  misbehave(SETTING("Close"));
}
void probe_hbar(Driver *self, int x, int y, int len, int promille, int pattern) {
  LOG("hbar %d %d %d %d %d\n", x, y, len, promille, pattern);
}
void probe_vbar(Driver *self, int x, int y, int len, int promille, int pattern) {
  LOG("vbar %d %d %d %d %d\n", x, y, len, promille, pattern);
}
void probe_num(Driver *self, int x, int digit) { LOG("num %d %d\n", x, digit); }
void probe_heartbeat(Driver *self, int state) { LOG("heartbeat %d\n", state); }
int probe_icon(Driver *self, int x, int y, int icon) {
  return icon >= 0x200 ? -1 : (LOG("icon %d %d %#x\n", x, y, icon), 0);
}
void probe_cursor(Driver *self, int x, int y, int type) { LOG("cursor %d %d %d\n", x, y, type); }
void probe_set_char(Driver *self, int slot, unsigned char *rows) {
  LOG("set_char %d %d %d\n", slot, rows[0], rows[7]);
}
int probe_get_free_chars(void) { return 7; }
int probe_cellwidth(void) { return 6; }
int probe_cellheight(void) { return 9; }
int probe_get_contrast(void) { return 400; }
void probe_set_contrast(Driver *self, int promille) { LOG("set_contrast %d\n", promille); }
int probe_get_brightness(Driver *self, int on) { return self && on ? 900 : 100; }
void probe_set_brightness(Driver *self, int on, int promille) { LOG("set_brightness %d %d\n", on, promille); }
void probe_backlight(Driver *self, int on) { LOG("backlight %d\n", on); }
void probe_output(Driver *self, int bits) { LOG("output %d\n", bits); }
const char *probe_get_info(void) { return "A probe"; }
#endif

#ifdef OWN_PBAR
void probe_pbar(Driver *self, int x, int y, int width, int promille) {
  LOG("pbar %d %d %d %d\n", x, y, width, promille);
}
#endif

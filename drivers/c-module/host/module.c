/* The ABI of LCDproc 0.5.9: loading a module, the struct that it is given, and the type of each call. */
#include "host.h"

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define AS_TEXT(name) #name,
const char *const call_names[CALL_COUNT] = {CALLS(AS_TEXT)};

/* The struct is all pointers, so an array serves both of its layouts. */
typedef union {
  void *data;
  function code;
} slot;

/* With room to spare, so that a module that expects a longer struct finds nulls. */
static slot driver[64];
static slot *private_data;
static function calls[CALL_COUNT];

static int store_private_ptr(void *self, void *data) {
  (void)self;
  private_data->data = data;
  return 0;
}

static _Noreturn void ask_for_pbar_layout(void) { FAIL("is newer than LCDproc 0.5.9: set ModuleLayout=pbar"); }

/* A module with the longer struct lands here when it means store_private_ptr, its first call. */
static short checked_get_bool(const char *section, const char *key, int index, short fallback) {
  if (section == (const char *)driver) ask_for_pbar_layout();
  return config_get_bool(section, key, index, fallback);
}

static int request_display_width(void) { return setup.display_width; }

static int request_display_height(void) { return setup.display_height; }

/* dlsym searches the module's libraries too, where a bare `close` is libc's and `clear` ncurses'. */
static function own_function(void *module, const void *landmark, const char *prefix, const char *name) {
  char symbol[256];
  snprintf(symbol, sizeof symbol, "%s%s", prefix, name);
  slot found = {.data = dlsym(module, symbol)};
  Dl_info home, place;
  if (!found.data || !dladdr(landmark, &home) || !dladdr(found.data, &place)) return NULL;
  return place.dli_fbase == home.dli_fbase ? found.code : NULL;
}

void load_module(void) {
  void *module = dlopen(setup.file, RTLD_NOW);
  if (!module) FAIL("cannot be loaded: %s", dlerror());

  slot *next = driver;
  const char *variables[] = {"api_version", "stay_in_foreground", "supports_multiple", "symbol_prefix"};
  for (size_t i = 0; i < sizeof variables / sizeof *variables; i++) {
    next->data = dlsym(module, variables[i]);
    if (!next++->data) FAIL("is no LCDproc 0.5 module: it lacks %s", variables[i]);
  }
  const char *version = *(char **)driver[0].data, *prefix = *(char **)driver[3].data;
  if (!version || strcmp(version, "0.5") != 0) {
    FAIL("is built for driver API %s, and only 0.5 can be loaded", version ? version : "(none)");
  }

  for (int call = 0; call < CALL_COUNT; call++) {
    calls[call] = own_function(module, driver[0].data, prefix ? prefix : "", call_names[call]);
    if (!calls[call]) calls[call] = own_function(module, driver[0].data, "", call_names[call]);
    if (call != CALL_pbar || setup.has_pbar) next++->code = calls[call];
  }
  if (!calls[CALL_init]) FAIL("is no LCDproc 0.5 module: it lacks init");
  if (calls[CALL_pbar] && !setup.has_pbar) ask_for_pbar_layout();

  next++->data = setup.name;
  next++->data = setup.file;
  next++->data = module;
  private_data = next++;
  const function services[] = {
      (function)store_private_ptr, (function)checked_get_bool,      (function)config_get_int,
      (function)config_get_float,  (function)config_get_string,     (function)config_has_section,
      (function)config_has_key,    (function)request_display_width, (function)request_display_height,
  };
  for (size_t i = 0; i < sizeof services / sizeof *services; i++) next++->code = services[i];
}

bool module_has(enum call call) { return calls[call] != NULL; }

/* Calls the module's function `call` as one of the given type. */
#define INVOKE(result, ...) ((result(*)(__VA_ARGS__))calls[*current_call = call])

int ask_number(enum call call, int argument) {
  if (call == CALL_get_brightness) return INVOKE(int, slot *, int)(driver, argument);
  return INVOKE(int, slot *)(driver);
}

const char *ask_text(enum call call) { return calls[call] ? INVOKE(const char *, slot *)(driver) : NULL; }

void tell(enum call call, const int numbers[4], char *text) {
  int a = numbers[0], b = numbers[1], c = numbers[2], d = numbers[3];
  if (call == CALL_icon && !(calls[call] && INVOKE(int, slot *, int, int, int)(driver, a, b, c) != -1)) {
    /* The server cannot wait to hear that an icon was declined, so it sends the stand-in along. */
    for (int i = 0; text[i]; i++) tell(CALL_chr, (int[4]){a + i, b, text[i]}, NULL);
  }
  if (call == CALL_COUNT || !calls[call]) return;
  switch (call) {
    case CALL_close:
    case CALL_clear:
    case CALL_flush:
      INVOKE(void, slot *)(driver);
      break;
    case CALL_heartbeat:
    case CALL_backlight:
    case CALL_output:
    case CALL_set_contrast:
      INVOKE(void, slot *, int)(driver, a);
      break;
    case CALL_num:
    case CALL_set_brightness:
      INVOKE(void, slot *, int, int)(driver, a, b);
      break;
    case CALL_cursor:
      INVOKE(void, slot *, int, int, int)(driver, a, b, c);
      break;
    case CALL_pbar:
      INVOKE(void, slot *, int, int, int, int)(driver, a, b, c, d);
      break;
    case CALL_hbar:
    case CALL_vbar:
      INVOKE(void, slot *, int, int, int, int, int)(driver, a, b, c, d, 0);
      break;
    case CALL_chr:
      INVOKE(void, slot *, int, int, char)(driver, a, b, (char)c);
      break;
    case CALL_string:
      INVOKE(void, slot *, int, int, char *)(driver, a, b, text);
      break;
    case CALL_set_char: {
      unsigned char rows[64] = {0};
      for (size_t i = 0; i < sizeof rows && sscanf(text, "%2hhx", &rows[i]) == 1 && text[1]; i++) text += 2;
      INVOKE(void, slot *, int, unsigned char *)(driver, a, rows);
      break;
    }
    default:
      break;
  }
}

/*
 * The process that the module runs in. The server sends batches: a byte for the kind, eight hex digits
 * of length, and lines of `CALL A B C D TEXT`. The worker answers in lines.
 */
#include "host.h"

#include <errno.h>
#include <grp.h>
#include <poll.h>
#include <pwd.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* `endings.ts` quotes the two limits. */
enum { INIT_SECONDS = 10, TURN_SECONDS = 5, KEY_POLL_MS = 31, MOST_FDS = 64, MOST_GROUPS = 256 };
enum { BATCH_BEGIN = 0, BATCH_FRAME = 'F', BATCH_CLOSE = 'C' };

/* The channel, then each device that the module opened. */
static struct pollfd watched[MOST_FDS] = {{.fd = CHANNEL_FD, .events = POLLIN}};
static nfds_t watched_count = 1;

static long long now_ms(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1000LL + time.tv_nsec / 1000000;
}

static void find_devices(void) {
  struct stat status;
  for (int fd = CONTROL_FD; fd < MOST_FDS; fd++) {
    if (fstat(fd, &status) == 0 && S_ISCHR(status.st_mode)) watched[watched_count++].fd = fd;
  }
}

static void drop_privileges(void) {
  if (geteuid() != 0) return;
  struct passwd *user = getpwnam(setup.user);
  if (!user && !setup.user[strspn(setup.user, "0123456789")]) user = getpwuid((uid_t)atol(setup.user));
  if (!user) FAIL("cannot be run as %s: there is no such user", setup.user);
  if (user->pw_uid == 0) return;

  gid_t groups[MOST_GROUPS + MOST_FDS];
  int count = MOST_GROUPS;
  if (getgrouplist(user->pw_name, user->pw_gid, groups, &count) < 0) count = MOST_GROUPS;
  struct stat status;
  for (nfds_t i = 1; i < watched_count; i++) {
    if (fstat(watched[i].fd, &status) == 0 && status.st_gid != 0) groups[count++] = status.st_gid;
  }
  if (setgroups((size_t)count, groups) != 0 || setgid(user->pw_gid) != 0 || setuid(user->pw_uid) != 0) {
    FAIL("cannot be run as %s: %s", setup.user, strerror(errno));
  }
}

static void describe(void) {
  const enum call numbers[] = {CALL_width,      CALL_height,         CALL_cellwidth,
                               CALL_cellheight, CALL_get_free_chars, CALL_get_contrast};
  for (enum call call = 0; call < CALL_COUNT; call++) {
    if (module_has(call)) say("has %s", call_names[call]);
  }
  for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
    if (module_has(numbers[i])) say("value %s %d", call_names[numbers[i]], ask_number(numbers[i], 0));
  }
  for (int on = 0; on <= 1 && module_has(CALL_get_brightness); on++) {
    say("value get_brightness%d %d", on, ask_number(CALL_get_brightness, on));
  }
  const char *info = ask_text(CALL_get_info);
  if (info) say("info %s", info);
}

static _Noreturn void finish(void) {
  tell(CALL_close, (int[4]){0}, NULL);
  exit(0);
}

/* The server has gone if there is no more to read. */
static void receive(void *buffer, size_t size) {
  if (!read_exactly(CHANNEL_FD, buffer, size)) finish();
}

static size_t receive_number(void) {
  char digits[9] = "";
  receive(digits, 8);
  return strtoul(digits, NULL, 16);
}

/* Skips what was meant for an earlier worker. */
static void await_begin(void) {
  char kind;
  do receive(&kind, 1);
  while (kind != BATCH_BEGIN || receive_number() != (size_t)getpid());
}

static void play(const char *batch) {
  for (const char *end; (end = strchr(batch, '\n')); batch = end + 1) {
    char line[512], name[16];
    int n[4], text_at;
    snprintf(line, sizeof line, "%.*s", (int)(end - batch), batch);
    if (sscanf(line, "%15s %d %d %d %d%n", name, &n[0], &n[1], &n[2], &n[3], &text_at) != 5) continue;
    enum call call = 0;
    while (call < CALL_COUNT && strcmp(name, call_names[call]) != 0) call++;
    tell(call, n, line + text_at + (line[text_at] == ' '));
  }
}

/* Plays the next batch. A frame takes the place of `*frame`, and then the result is true. */
static bool take_batch(char **frame) {
  char kind;
  receive(&kind, 1);
  if (kind == BATCH_CLOSE) finish();
  size_t size = receive_number();
  char *batch = calloc(size + 1, 1);
  if (!batch) FAIL("was sent a frame that does not fit into memory");
  receive(batch, size);
  play(batch);
  say("done");
  free(kind == BATCH_FRAME ? *frame : batch);
  if (kind == BATCH_FRAME) *frame = batch;
  return kind == BATCH_FRAME;
}

static void pass_keys(void) {
  const char *key;
  /* Bounded, since a module may report a held key for ever. */
  for (int count = 0; count < 16 && (key = ask_text(CALL_get_key)); count++) say("key %s", key);
}

/* Most modules take no notice when their device is unplugged. */
static void check_devices(void) {
  for (nfds_t i = 1; i < watched_count; i++) {
    if (watched[i].revents & POLLHUP) FAIL("has lost its device");
    if (watched[i].revents) watched[i].fd = -1;
  }
}

/* Keeps LCDd's pace, which modules count on, so that the server can sleep: the last frame again, and keys. */
static _Noreturn void serve(void) {
  char *frame = NULL;
  long long frame_due = 0, keys_due = 0;
  for (;;) {
    *current_call = CALL_COUNT;
    alarm(0);
    bool polls_keys = module_has(CALL_get_key);
    long long due = polls_keys && (!frame || keys_due < frame_due) ? keys_due : frame_due;
    long long wait = due - now_ms();
    if (poll(watched, watched_count, !frame && !polls_keys ? -1 : wait < 0 ? 0 : (int)wait) < 0) continue;
    alarm(TURN_SECONDS);
    check_devices();
    long long now = now_ms();
    if (watched[0].revents) {
      if (take_batch(&frame)) frame_due = now + setup.frame_ms;
    } else if (frame && now >= frame_due) {
      play(frame);
      frame_due = now + setup.frame_ms;
    }
    if (polls_keys && now >= keys_due) {
      pass_keys();
      keys_due = now + KEY_POLL_MS;
    }
  }
}

void work(void) {
  pid_t keeper = getppid();
  signal_on_parent_exit(SIGKILL);
  setvbuf(stdout, NULL, _IOLBF, 0);
  /* The alarm has no handler: it ends a worker whose module blocks. */
  alarm(INIT_SECONDS);
  load_module();
  if (ask_number(CALL_init, 0) < 0) FAIL("could not start");
  find_devices();
  drop_privileges();
  /* A change of user clears it. */
  signal_on_parent_exit(SIGKILL);
  if (getppid() != keeper) _exit(1);
  alarm(TURN_SECONDS);
  describe();
  *current_call = CALL_COUNT;
  alarm(0);
  say("ready %d", (int)getpid());
  await_begin();
  serve();
}

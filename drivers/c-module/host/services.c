/* What a module expects of LCDd: the log, the config file and four socket calls. */
#include "host.h"

#include <errno.h>
#include <netdb.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/socket.h>
#include <unistd.h>

/* Everything else is hidden, so that no name of ours replaces one of the module's. */
#define FOR_MODULES __attribute__((visibility("default")))

enum { LONGEST_LINE = 1024 };

static bool write_all(int fd, const char *bytes, size_t size) {
  while (size > 0) {
    ssize_t count = write(fd, bytes, size);
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) return false;
    bytes += count;
    size -= (size_t)count;
  }
  return true;
}

bool read_exactly(int fd, void *buffer, size_t size) {
  for (size_t done = 0; done < size;) {
    ssize_t count = read(fd, (char *)buffer + done, size - done);
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) return false;
    done += (size_t)count;
  }
  return true;
}

/* One line to the server, in one write, because a module's threads report too. */
void say(const char *format, ...) {
  char line[LONGEST_LINE] = "";
  va_list values;
  va_start(values, format);
  vsnprintf(line, sizeof line, format, values);
  va_end(values);
  size_t length = 0;
  for (; line[length]; length++) {
    if (line[length] == '\n' || line[length] == '\r') line[length] = ' ';
  }
  line[length] = '\n';
  write_all(CHANNEL_FD, line, length + 1);
}

FOR_MODULES __attribute__((format(printf, 2, 3))) void report(int level, const char *format, ...) {
  int saved_errno = errno;
  char message[LONGEST_LINE] = "";
  va_list values;
  va_start(values, format);
  vsnprintf(message, sizeof message, format, values);
  va_end(values);
  say("report %d %s", level, message);
  errno = saved_errno;
}

static const char *after(const char *text) { return text + strlen(text) + 1; }

/* Counts a key's values, and gives the one at `index`, where -1 is the last. */
static int find(const char *section, const char *key, int index, const char **found) {
  int count = 0;
  for (const char *at = setup.config; at < setup.config + setup.config_size; at = after(after(after(at)))) {
    if (strcasecmp(at, section) != 0 || strcasecmp(after(at), key) != 0) continue;
    if (found && (index == count || index == -1)) *found = after(after(at));
    count++;
  }
  return count;
}

const char *config_get_string(const char *section, const char *key, int index, const char *fallback) {
  find(section, key, index, &fallback);
  return fallback;
}

short config_get_bool(const char *section, const char *key, int index, short fallback) {
  const char *words[] = {"0", "1", "n", "y", "no", "yes", "off", "on", "false", "true"};
  const char *text = config_get_string(section, key, index, "");
  for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
    if (strcasecmp(text, words[i]) == 0) return (short)(i % 2);
  }
  return fallback;
}

long config_get_int(const char *section, const char *key, int index, long fallback) {
  const char *text = config_get_string(section, key, index, "");
  char *end;
  long value = strtol(text, &end, 0);
  return end != text && !*end ? value : fallback;
}

double config_get_float(const char *section, const char *key, int index, double fallback) {
  const char *text = config_get_string(section, key, index, "");
  char *end;
  double value = strtod(text, &end);
  return end != text && !*end ? value : fallback;
}

int config_has_section(const char *section) { return find(section, "", 0, NULL) > 0; }

int config_has_key(const char *section, const char *key) { return find(section, key, 0, NULL); }

/* hd44780.so does not load without these four. Only its ethlcd connection calls them. */
FOR_MODULES int sock_connect(const char *host, unsigned short port) {
  char service[8];
  snprintf(service, sizeof service, "%u", port);
  struct addrinfo *addresses;
  if (getaddrinfo(host, service, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &addresses) != 0) return -1;
  int fd = -1;
  for (struct addrinfo *address = addresses; address && fd < 0; address = address->ai_next) {
    fd = socket(address->ai_family, SOCK_STREAM, 0);
    if (fd >= 0 && connect(fd, address->ai_addr, address->ai_addrlen) < 0) {
      close(fd);
      fd = -1;
    }
  }
  freeaddrinfo(addresses);
  return fd;
}

FOR_MODULES int sock_send(int fd, const void *bytes, size_t size) {
  return write_all(fd, bytes, size) ? (int)size : -1;
}

FOR_MODULES int sock_recv(int fd, void *bytes, size_t size) { return (int)read(fd, bytes, size); }

FOR_MODULES int sock_close(int fd) { return close(fd); }

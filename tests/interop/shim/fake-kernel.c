// Preloaded into a process under test, this plays the kernel's GPIO and I2C devices, and is as
// strict as they are. Each device is a plain file under $FAKE_ROOT, so owners and modes work as usual:
//   dev/gpiochipN   LABEL LINE_COUNT ABI HOLDER BUSY_LINE...  (ABI is 1 or 2: a kernel with only that one)
//   dev/i2c-N       the addresses that answer
// What reaches the wires is appended to $FAKE_ROOT/log, with the time in microseconds.
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))
#define MAX_FDS 1024
// Among a bus's addresses: it is like Intel's SMBus adapter, or like AMD's, which has no I2C block writes.
#define SMBUS_ONLY -1
#define NO_BLOCKS -2
#define I2C_MAX_WRITE 8192
#define I2C_BYTE_US 22.5 // nine clocks at 400 kHz

static struct file {
  enum { OTHER, CHIP, LINES, BUS } kind;
  char name[GPIO_MAX_NAME_SIZE];
  long address;
  int abi;
  struct gpiohandle_request request;
} files[MAX_FDS];
static const char *root;
static int log_fd;

// The log is opened at once, since the process may give up root later.
__attribute__((constructor)) static void start(void) {
  char path[PATH_MAX];
  root = getenv("FAKE_ROOT");
  if (!root) abort();
  snprintf(path, sizeof path, "%s/log", root);
  log_fd = REAL(open)(path, O_WRONLY | O_APPEND | O_CLOEXEC);
}

static int fail(int code) { return errno = code, -1; }
static int starts(const char *text, const char *prefix) { return !strncmp(text, prefix, strlen(prefix)); }
static struct file *file_of(int fd) { return fd >= 0 && fd < MAX_FDS && files[fd].kind ? &files[fd] : NULL; }

static double now_us(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e6 + time.tv_nsec / 1e3;
}

static const char *redirect(const char *path) {
  static __thread char moved[PATH_MAX];
  static const char *const prefixes[] = {"/dev/gpiochip", "/dev/i2c", "/sys/class/leds", "/sys/bus/gpio",
                                         "/sys/devices/platform"};
  int fake = !strcmp(path, "/dev") || !strcmp(path, "/dev/");
  for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes; i++) fake |= starts(path, prefixes[i]);
  if (!fake) return path;
  snprintf(moved, sizeof moved, "%s%s", root, path);
  return moved;
}

// Whether the device's file has `wanted` among its words, not counting the first `skip`.
static int lists(int fd, int skip, long wanted) {
  char text[256] = "", *rest = text;
  if (pread(fd, text, sizeof text - 1, 0) < 0) return 0;
  for (char *word; (word = strsep(&rest, " "));)
    if (skip-- <= 0 && *word && atol(word) == wanted) return 1;
  return 0;
}

int open64(const char *path, int flags, ...) {
  va_list arguments;
  va_start(arguments, flags);
  int mode = va_arg(arguments, int);
  va_end(arguments);
  int fd = REAL(open64)(redirect(path), flags, mode);
  if (fd < 0 || fd >= MAX_FDS) return fd;
  files[fd] = (struct file){.kind = starts(path, "/dev/gpiochip") ? CHIP : starts(path, "/dev/i2c-") ? BUS : OTHER};
  if (files[fd].kind) snprintf(files[fd].name, sizeof files[fd].name, "%s", path + strlen("/dev/"));
  return fd;
}
int open(const char *path, int flags, ...) __attribute__((alias("open64")));

int access(const char *path, int mode) { return REAL(access)(redirect(path), mode); }
char *realpath(const char *path, char *resolved) {
  if (redirect(path) == path) return REAL(realpath)(path, resolved);
  if (access(path, F_OK)) return NULL;
  return resolved ? strcpy(resolved, path) : strdup(path);
}
int scandir64(const char *path, struct dirent64 ***names, int (*keep)(const struct dirent64 *),
              int (*order)(const struct dirent64 **, const struct dirent64 **)) {
  return REAL(scandir64)(redirect(path), names, keep, order);
}

static void forget(int fd) {
  struct file *file = file_of(fd);
  if (!file) return;
  if (file->kind == LINES) dprintf(log_fd, "%.3f release %s\n", now_us(), file->name);
  file->kind = OTHER;
}
int close(int fd) { return forget(fd), REAL(close)(fd); }

// libuv makes these two calls without libc's wrappers.
long syscall(long number, ...) {
  long a[6];
  va_list arguments;
  va_start(arguments, number);
  for (int i = 0; i < 6; i++) a[i] = va_arg(arguments, long);
  va_end(arguments);
  if (number == SYS_close) forget(a[0]);
  if (number == SYS_statx && a[1]) a[1] = (long)redirect((const char *)a[1]);
  static long (*real)(long, ...);
  if (!real) real = REAL(syscall);
  return real(number, a[0], a[1], a[2], a[3], a[4], a[5]);
}

static int set_lines(const struct file *file, const __u8 *values) {
  char text[GPIOHANDLES_MAX * 16] = "", *end = text;
  if (!(file->request.flags & GPIOHANDLE_REQUEST_OUTPUT)) return fail(EPERM);
  int inverted = !!(file->request.flags & GPIOHANDLE_REQUEST_ACTIVE_LOW);
  for (__u32 i = 0; i < file->request.lines; i++)
    end += sprintf(end, " %u %d", file->request.lineoffsets[i], !!values[i] != inverted);
  dprintf(log_fd, "%.3f gpio %s%s\n", now_us(), file->name, text);
  return 0;
}

static int is_held(const char *chip, __u32 line) {
  for (const struct file *file = files; file < files + MAX_FDS; file++) {
    if (file->kind != LINES || strcmp(file->name, chip)) continue;
    for (__u32 i = 0; i < file->request.lines; i++)
      if (file->request.lineoffsets[i] == line) return 1;
  }
  return 0;
}

static int chip_info(int fd, struct gpiochip_info *info) {
  char text[256] = "";
  memset(info, 0, sizeof *info);
  strcpy(info->name, files[fd].name);
  if (pread(fd, text, sizeof text - 1, 0) < 0) return -1;
  return sscanf(text, "%31s %u", info->label, &info->lines) == 2 ? 0 : fail(ENODEV);
}

static int request_lines(int fd, struct gpiohandle_request *request) {
  struct gpiochip_info info;
  if (chip_info(fd, &info)) return -1;
  if (request->lines < 1 || request->lines > GPIOHANDLES_MAX) return fail(EINVAL);
  if (request->flags & GPIOHANDLE_REQUEST_INPUT && request->flags & GPIOHANDLE_REQUEST_OUTPUT) return fail(EINVAL);
  for (__u32 i = 0; i < request->lines; i++) {
    __u32 line = request->lineoffsets[i];
    if (line >= info.lines) return fail(EINVAL);
    if (lists(fd, 4, line) || is_held(info.name, line)) return fail(EBUSY);
    for (__u32 j = 0; j < i; j++)
      if (request->lineoffsets[j] == line) return fail(EBUSY);
  }
  int handle = fcntl(fd, F_DUPFD_CLOEXEC, 0);
  if (handle < 0 || handle >= MAX_FDS) return fail(EMFILE);
  request->fd = handle;
  files[handle] = files[fd];
  files[handle].kind = LINES;
  files[handle].request = *request;
  return request->flags & GPIOHANDLE_REQUEST_OUTPUT ? set_lines(&files[handle], request->default_values) : 0;
}

static int abi_of(int fd, char *holder) {
  char text[256] = "";
  int abi = 0;
  if (pread(fd, text, sizeof text - 1, 0) > 0) sscanf(text, "%*s %*u %d %31s", &abi, holder);
  return abi;
}

static int is_zero(const void *bytes, size_t count) {
  for (const char *byte = bytes; count--; byte++)
    if (*byte) return 0;
  return 1;
}

static int line_info_v2(int fd, struct gpio_v2_line_info *line, const char *holder) {
  struct gpiochip_info info;
  if (chip_info(fd, &info)) return -1;
  if (line->offset >= info.lines || !is_zero(line->padding, sizeof line->padding)) return fail(EINVAL);
  int ours = is_held(info.name, line->offset), busy = lists(fd, 4, line->offset);
  line->flags = ours || busy ? GPIO_V2_LINE_FLAG_USED : 0;
  strcpy(line->consumer, ours ? "LCDd" : busy && strcmp(holder, "-") ? holder : "");
  return 0;
}

static int request_lines_v2(int fd, struct gpio_v2_line_request *request) {
  const struct gpio_v2_line_config *config = &request->config;
  struct gpiohandle_request plain = {.lines = request->num_lines, .flags = GPIOHANDLE_REQUEST_OUTPUT};
  if (request->num_lines > GPIO_V2_LINES_MAX || config->num_attrs > GPIO_V2_LINE_NUM_ATTRS_MAX) return fail(EINVAL);
  if (!is_zero(request->padding, sizeof request->padding) || !is_zero(config->padding, sizeof config->padding))
    return fail(EINVAL);
  if (config->flags != GPIO_V2_LINE_FLAG_OUTPUT) return fail(EINVAL);
  for (__u32 i = 0; i < plain.lines; i++) {
    plain.lineoffsets[i] = request->offsets[i];
    for (const struct gpio_v2_line_config_attribute *a = config->attrs; a < config->attrs + config->num_attrs; a++)
      if (a->attr.id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES && a->mask >> i & 1)
        plain.default_values[i] = a->attr.values >> i & 1;
  }
  if (request_lines(fd, &plain)) return -1;
  request->fd = plain.fd;
  return 0;
}

static int set_lines_v2(struct file *file, const struct gpio_v2_line_values *values) {
  __u8 *levels = file->request.default_values;
  if (!values->mask) return fail(EINVAL);
  for (__u32 i = 0; i < file->request.lines; i++)
    if (values->mask >> i & 1) levels[i] = values->bits >> i & 1;
  return set_lines(file, levels);
}

// A kernel answers a request of the ABI that it lacks with EINVAL.
static int gpio_ioctl(int fd, unsigned long request, void *argument) {
  struct file *file = &files[fd];
  char holder[GPIO_MAX_NAME_SIZE] = "";
  if (file->kind == LINES) {
    if (file->abi == 2 && request == GPIO_V2_LINE_SET_VALUES_IOCTL) return set_lines_v2(file, argument);
    if (file->abi == 1 && request == GPIOHANDLE_SET_LINE_VALUES_IOCTL)
      return set_lines(file, ((struct gpiohandle_data *)argument)->values);
    return fail(EINVAL);
  }
  file->abi = abi_of(fd, holder);
  if (request == GPIO_GET_CHIPINFO_IOCTL) return chip_info(fd, argument);
  if (file->abi == 1 && request == GPIO_GET_LINEHANDLE_IOCTL) return request_lines(fd, argument);
  if (file->abi == 2 && request == GPIO_V2_GET_LINEINFO_IOCTL) return line_info_v2(fd, argument, holder);
  if (file->abi == 2 && request == GPIO_V2_GET_LINE_IOCTL) return request_lines_v2(fd, argument);
  return fail(EINVAL);
}

// Like the real bus, it returns only when the address and the last byte have been clocked out.
static ssize_t transfer(int fd, const unsigned char *bytes, size_t count) {
  char text[I2C_MAX_WRITE * 4 + 1] = "", *end = text;
  if (!lists(fd, 0, files[fd].address)) return fail(lists(fd, 0, SMBUS_ONLY) ? ENXIO : EREMOTEIO);
  for (size_t i = 0; i < count; i++) end += sprintf(end, " %u", bytes[i]);
  dprintf(log_fd, "%.3f i2c %s %ld%s\n", now_us(), files[fd].name, files[fd].address, text);
  usleep((count + 1) * I2C_BYTE_US + 1);
  return count;
}

static unsigned long abilities(int fd) {
  if (!lists(fd, 0, SMBUS_ONLY)) return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
  return I2C_FUNC_SMBUS_BYTE | I2C_FUNC_SMBUS_BYTE_DATA | I2C_FUNC_SMBUS_WORD_DATA | I2C_FUNC_SMBUS_BLOCK_DATA |
         (lists(fd, 0, NO_BLOCKS) ? 0 : I2C_FUNC_SMBUS_I2C_BLOCK);
}

static int smbus(int fd, const struct i2c_smbus_ioctl_data *call) {
  unsigned char bytes[1 + I2C_SMBUS_BLOCK_MAX] = {call->command};
  size_t count = 1;
  if (call->read_write != I2C_SMBUS_WRITE) return fail(EOPNOTSUPP);
  if (call->size == I2C_SMBUS_BYTE_DATA) {
    bytes[count++] = call->data->byte;
  } else if (call->size == I2C_SMBUS_WORD_DATA) {
    bytes[count++] = call->data->word & 0xff;
    bytes[count++] = call->data->word >> 8;
  } else if (call->size == I2C_SMBUS_I2C_BLOCK_DATA && !lists(fd, 0, NO_BLOCKS)) {
    if (call->data->block[0] < 1 || call->data->block[0] > I2C_SMBUS_BLOCK_MAX) return fail(EINVAL);
    memcpy(bytes + 1, call->data->block + 1, call->data->block[0]);
    count += call->data->block[0];
  } else if (call->size != I2C_SMBUS_BYTE) {
    return fail(EOPNOTSUPP);
  }
  return transfer(fd, bytes, count) < 0 ? -1 : 0;
}

int ioctl(int fd, unsigned long request, ...) {
  va_list arguments;
  va_start(arguments, request);
  void *argument = va_arg(arguments, void *);
  va_end(arguments);
  struct file *file = file_of(fd);
  if (!file) return REAL(ioctl)(fd, request, argument);
  if (file->kind != BUS) return gpio_ioctl(fd, request, argument);
  if (file->kind == BUS && request == I2C_FUNCS) return *(unsigned long *)argument = abilities(fd), 0;
  if (file->kind == BUS && request == I2C_SMBUS) return smbus(fd, argument);
  if (file->kind == BUS && request == I2C_SLAVE) {
    file->address = (int)(long)argument;
    return file->address < 0 || file->address > 0x7f ? fail(EINVAL) : 0;
  }
  return fail(ENOTTY);
}

static ssize_t write_device(int fd, const unsigned char *bytes, size_t count) {
  if (files[fd].kind != BUS) return fail(EINVAL);
  if (lists(fd, 0, SMBUS_ONLY)) return fail(EOPNOTSUPP);
  return transfer(fd, bytes, count > I2C_MAX_WRITE ? I2C_MAX_WRITE : count);
}
ssize_t write(int fd, const void *bytes, size_t count) {
  static ssize_t (*real)(int, const void *, size_t);
  if (!real) real = REAL(write);
  return file_of(fd) ? write_device(fd, bytes, count) : real(fd, bytes, count);
}
ssize_t pwrite64(int fd, const void *bytes, size_t count, off64_t offset) {
  return file_of(fd) ? write_device(fd, bytes, count) : REAL(pwrite64)(fd, bytes, count, offset);
}

/* The host's loader without `init`, which would reach for real ports. Prints the calls that it finds. */
#include "host.h"

#include <unistd.h>

struct setup setup;
static unsigned call_now;
volatile unsigned *current_call = &call_now;

int main(int count, char **arguments) {
  dup2(STDOUT_FILENO, CHANNEL_FD);
  setup.file = arguments[count - 1];
  load_module();
  for (enum call call = 0; call < CALL_COUNT; call++) {
    if (module_has(call)) say("%s", call_names[call]);
  }
  return 0;
}

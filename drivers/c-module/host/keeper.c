/*
 * The part that may stay root. After its setup it takes nothing from the server but single bytes:
 * S starts a worker, and anything else kills it.
 */
#include "host.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/select.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

struct setup setup;
volatile unsigned *current_call;

void signal_on_parent_exit(int number) {
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, number);
#else
  (void)number;
#endif
}

static void wake_up(int number) { (void)number; }

static pid_t start_worker(const sigset_t *unblocked) {
  *current_call = CALL_COUNT;
  pid_t worker = fork();
  if (worker < 0) say("ended exit %d", errno);
  if (worker != 0) return worker < 0 ? 0 : worker;
  close(CONTROL_FD);
  signal(SIGCHLD, SIG_DFL);
  sigprocmask(SIG_SETMASK, unblocked, NULL);
  work();
}

/* Gives the worker's id while it lives, and tells the server when it does no more. */
static pid_t check_worker(pid_t worker) {
  int status;
  if (waitpid(worker, &status, WNOHANG | WUNTRACED) != worker) return worker;
  unsigned call = *current_call;
  const char *name = call < CALL_COUNT ? call_names[call] : "";
  /* The worker may have left half a line. */
  say("%s", "");
  if (WIFSTOPPED(status)) {
    kill(worker, SIGKILL);
    waitpid(worker, NULL, 0);
    say("ended stopped 0");
  } else if (WIFSIGNALED(status)) {
    say("ended signal %d %s", WTERMSIG(status), name);
  } else {
    say("ended exit %d %s", WEXITSTATUS(status), name);
  }
  return 0;
}

/* The worker sees the server go too. It gets a second to close its device. */
static void see_off(pid_t worker) {
  for (int waited = 0; waited < 100; waited++) {
    if (waitpid(worker, NULL, WNOHANG) == worker) return;
    usleep(10000);
  }
  kill(worker, SIGKILL);
}

static void keep(void) {
  sigset_t blocked, unblocked;
  sigemptyset(&blocked);
  sigaddset(&blocked, SIGCHLD);
  sigprocmask(SIG_BLOCK, &blocked, &unblocked);
  sigaction(SIGCHLD, &(struct sigaction){.sa_handler = wake_up}, NULL);

  pid_t worker = 0;
  for (;;) {
    if (worker) worker = check_worker(worker);
    fd_set readable;
    FD_ZERO(&readable);
    FD_SET(CONTROL_FD, &readable);
    if (pselect(CONTROL_FD + 1, &readable, NULL, NULL, NULL, &unblocked) < 0) continue;
    char order;
    if (!read_exactly(CONTROL_FD, &order, 1)) break;
    if (order == 'S' && !worker) worker = start_worker(&unblocked);
    else if (order != 'S' && worker) kill(worker, SIGKILL);
  }
  if (worker) see_off(worker);
}

int main(int count, char **arguments) {
  if (count != 9) {
    fputs("LCDd starts this program to run one of LCDproc's C modules.\n", stderr);
    return 2;
  }
  setup = (struct setup){
      .file = arguments[1],
      .name = arguments[2],
      .user = arguments[3],
      .has_pbar = atoi(arguments[4]),
      .frame_ms = atoi(arguments[5]),
      .display_width = atoi(arguments[6]),
      .display_height = atoi(arguments[7]),
      .config_size = strtoul(arguments[8], NULL, 10),
  };
#ifdef __linux__
  prctl(PR_SET_NAME, "LCDd-module");
#endif
  /* A server that has dropped its privileges may send root no other signal. It wakes a stopped keeper. */
  signal_on_parent_exit(SIGCONT);
  /* Ctrl-C and systemd signal every process of the service, and the goodbye is still to be drawn. */
  const int ignored[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
  for (size_t i = 0; i < sizeof ignored / sizeof *ignored; i++) signal(ignored[i], SIG_IGN);
  dup2(STDOUT_FD, STDOUT_FILENO);
  close(STDOUT_FD);
  close(PROGRAM_FD);

  setup.config = calloc(setup.config_size + 3, 1);
  current_call = mmap(NULL, sizeof *current_call, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANON, -1, 0);
  if (!setup.config || current_call == MAP_FAILED) return 1;
  if (!read_exactly(CONTROL_FD, setup.config, setup.config_size)) return 1;
  keep();
  return 0;
}

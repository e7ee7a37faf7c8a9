/* Stopping on request. The solver looks at the flag after each checkpoint; a timer covers the long steps between. */
#define _GNU_SOURCE
#include "export.h"
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { GRACE_SECONDS = 5 };

static volatile sig_atomic_t requested;
static char last_words[512];

static void request_stop(int number) {
    (void)number;
    if (!requested)
        alarm(GRACE_SECONDS + (last_words[0] ? 0 : 1)); /* The rank that speaks goes first. */
    requested = 1;
}

static void stop_now(int number) {
    ssize_t written = write(STDERR_FILENO, last_words, strlen(last_words));
    (void)number, (void)written;
    _exit(1);
}

STK_EXPORT void stk_catch_stop_signals(const char *message) {
    struct sigaction request = {.sa_handler = request_stop, .sa_flags = SA_RESTART}, stop = {.sa_handler = stop_now};
    snprintf(last_words, sizeof last_words, "%s", message);
    sigaction(SIGALRM, &stop, NULL);
    sigaction(SIGTERM, &request, NULL);
    sigaction(SIGUSR1, &request, NULL);
}

STK_EXPORT int stk_stop_requested(void) { return requested; }

// Loaded with LD_PRELOAD, it imitates file systems and name servers that a test cannot set up.
//   IMITATED_LOCKS=nfs    an exclusive flock needs a descriptor that can write
//   IMITATED_LOCKS=none   there are no locks, as on some Lustre mounts
//   IMITATED_ADDRESSES    the numeric addresses, between spaces, of every name that ends in .test
//   IMITATED_HELD_FILE    a file of this name can be neither replaced nor removed, like an open one on Windows
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

static int has_locks(const char *kind) {
  const char *chosen = getenv("IMITATED_LOCKS");
  return chosen && strcmp(chosen, kind) == 0;
}

static int fail(int error) {
  errno = error;
  return -1;
}

int flock(int descriptor, int operation) {
  if (has_locks("none")) return fail(ENOSYS);
  if (has_locks("nfs") && (operation & LOCK_EX) && (fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_RDONLY) return fail(EBADF);
  return REAL(flock)(descriptor, operation);
}

int fcntl(int descriptor, int command, ...) {
  va_list rest;
  va_start(rest, command);
  void *argument = va_arg(rest, void *);
  va_end(rest);
  if (has_locks("none") && (command == F_SETLK || command == F_SETLKW || command == F_GETLK)) return fail(ENOSYS);
  return REAL(fcntl)(descriptor, command, argument);
}

int fcntl64(int descriptor, int command, ...) __attribute__((alias("fcntl")));

static int is_held(const char *path) {
  const char *held = getenv("IMITATED_HELD_FILE");
  return held && strcmp(basename(path), held) == 0;
}

int rename(const char *from, const char *to) { return is_held(to) ? fail(EBUSY) : REAL(rename)(from, to); }

int unlink(const char *path) { return is_held(path) ? fail(EBUSY) : REAL(unlink)(path); }

int getaddrinfo(const char *name, const char *service, const struct addrinfo *hints, struct addrinfo **found) {
  const char *addresses = getenv("IMITATED_ADDRESSES");
  if (!addresses || !name || !strstr(name, ".test")) return REAL(getaddrinfo)(name, service, hints, found);

  char *list = strdup(addresses), *rest = list;
  struct addrinfo **end = found;
  *found = NULL;
  for (char *address; (address = strsep(&rest, " "));) {
    if (REAL(getaddrinfo)(address, service, hints, end) != 0) *end = NULL;
    while (*end) end = &(*end)->ai_next;
  }

  free(list);
  return *found ? 0 : EAI_NONAME;
}

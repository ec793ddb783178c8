/*
 * An image is a checkpoint on disk. A copy needs nothing of the kernel but its address space, so an
 * image is its pages, and a place to jump to. docs/recordings.md tells the whole.
 *
 *   showing.c   has a copy show its pages to ImageWriter.java, and then end.
 *   loader.c    is a program that takes them from ImageLoader.java, and jumps.
 *   resuming.c  runs there, and asks the kernel again for the little that a copy keeps in it.
 *
 * A recording holds the resuming.c that wrote it, so later loaders must jump as this one does.
 */
#ifndef URDB_IMAGE_H
#define URDB_IMAGE_H

#include <cpuid.h>
#include <errno.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/un.h>

#include "bytes.h"
#include "engine.h"

/* The loader leaves its socket here for the image. */
#define HANDOVER 0

/* Where the processor puts each kind of register when it saves them, or zero if it has none. */
struct register_layout {
  uint64_t offsets[5];
};

static inline void read_register_layout(struct register_layout *layout) {
  uint32_t enabled, unused, size, offset;
  __asm__("xgetbv" : "=a"(enabled), "=d"(unused) : "c"(0));
  /* AVX, the three parts of AVX-512, and protection keys. */
  for (uint32_t i = 0, kinds = 0x2e4; kinds; i++, kinds &= kinds - 1) {
    __cpuid_count(0xd, __builtin_ctz(kinds), size, offset, unused, unused);
    layout->offsets[i] = enabled & kinds & -kinds ? offset : 0;
  }
}

/* These end the process if the adapter has gone. */
static inline void transfer_all(long call, long socket, const void *bytes, size_t size) {
  for (size_t done = 0; done < size;) {
    long part = urdb_sys(call, socket, (const char *)bytes + done, size - done, MSG_NOSIGNAL);
    if (part <= 0 && part != -EINTR) urdb_sys(SYS_exit_group, 0);
    if (part > 0) done += (size_t)part;
  }
}

static inline void send_all(long socket, const void *bytes, size_t size) {
  transfer_all(SYS_sendto, socket, bytes, size);
}

static inline void receive_all(long socket, void *bytes, size_t size) {
  transfer_all(SYS_recvfrom, socket, bytes, size);
}

/* Returns the socket, or -errno. */
static inline long connect_by_path(const char *path) {
  struct sockaddr_un address;
  address.sun_family = AF_UNIX;
  append_text(address.sun_path, address.sun_path + sizeof address.sun_path, path);
  long socket = urdb_sys(SYS_socket, AF_UNIX, SOCK_STREAM, 0);
  long failed = socket < 0 ? socket : urdb_sys(SYS_connect, socket, &address, sizeof address);
  return failed ? failed : socket;
}

/* resuming.c. The first notes what the kernel knows of this copy, and the second tells another. */
void resuming_prepare(void);
void resuming_finish(void);

#endif

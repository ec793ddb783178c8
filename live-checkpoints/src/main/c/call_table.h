/*
 * The system calls that replay knows, and the memory that each fills. Included by calls.c alone.
 * Any other call is a barrier: the program gets a checkpoint on its far side.
 */
#define PLAIN(name) [SYS_##name] = {#name, LOGGED, {{0}}}
#define FILLS(name, ...) [SYS_##name] = {#name, LOGGED, {__VA_ARGS__}}
#define AS(treatment, name) [SYS_##name] = {#name, treatment, {{0}}}

#define ONE(argument, type) {FIXED, argument, 0, sizeof(type)}
#define RETURNED(argument, type) {PER_RESULT, argument, 0, sizeof(type)}
#define COUNTED(argument, count, type) {PER_ARGUMENT, argument, count, sizeof(type)}
#define ADDRESS(argument) {WITH_LENGTH, argument, argument + 1, 0}
#define SCATTERED(argument) {VECTORS, argument, argument + 1, 0}
#define BITS(argument) {DESCRIPTOR_SET, argument, 0, 0}

static const struct description table[] = {
    /* Files */
    FILLS(read, RETURNED(1, char)), FILLS(pread64, RETURNED(1, char)),
    FILLS(readv, SCATTERED(1)), FILLS(preadv, SCATTERED(1)), FILLS(preadv2, SCATTERED(1)),
    PLAIN(write), PLAIN(pwrite64), PLAIN(writev), PLAIN(pwritev), PLAIN(pwritev2),
    PLAIN(open), PLAIN(openat), PLAIN(openat2), PLAIN(creat), PLAIN(close), PLAIN(close_range),
    PLAIN(lseek), PLAIN(dup), PLAIN(dup2), PLAIN(dup3), PLAIN(ioctl), PLAIN(fcntl), PLAIN(flock),
    PLAIN(fsync), PLAIN(fdatasync), PLAIN(sync), PLAIN(syncfs), PLAIN(truncate), PLAIN(ftruncate),
    PLAIN(fallocate), PLAIN(fadvise64), PLAIN(memfd_create), PLAIN(msync),
    FILLS(pipe, ONE(0, int[2])), FILLS(pipe2, ONE(0, int[2])), FILLS(sendfile, ONE(2, off_t)),
    FILLS(copy_file_range, ONE(1, off_t), ONE(3, off_t)), FILLS(splice, ONE(1, off_t), ONE(3, off_t)),

    /* Names and attributes */
    FILLS(stat, ONE(1, struct stat)), FILLS(lstat, ONE(1, struct stat)),
    FILLS(fstat, ONE(1, struct stat)), FILLS(newfstatat, ONE(2, struct stat)),
    FILLS(statx, ONE(4, struct statx)), FILLS(statfs, ONE(1, struct statfs)),
    FILLS(fstatfs, ONE(1, struct statfs)), FILLS(getdents64, RETURNED(1, char)),
    FILLS(getcwd, RETURNED(0, char)), FILLS(readlink, RETURNED(1, char)),
    FILLS(readlinkat, RETURNED(2, char)), FILLS(getxattr, COUNTED(2, 3, char)),
    FILLS(lgetxattr, COUNTED(2, 3, char)), FILLS(fgetxattr, COUNTED(2, 3, char)),
    FILLS(listxattr, COUNTED(1, 2, char)), FILLS(llistxattr, COUNTED(1, 2, char)),
    FILLS(flistxattr, COUNTED(1, 2, char)), PLAIN(setxattr), PLAIN(lsetxattr), PLAIN(fsetxattr),
    PLAIN(access), PLAIN(faccessat), PLAIN(faccessat2), PLAIN(chdir), PLAIN(fchdir), PLAIN(umask),
    PLAIN(mkdir), PLAIN(mkdirat), PLAIN(rmdir), PLAIN(unlink), PLAIN(unlinkat), PLAIN(rename),
    PLAIN(renameat), PLAIN(renameat2), PLAIN(link), PLAIN(linkat), PLAIN(symlink), PLAIN(symlinkat),
    PLAIN(mknod), PLAIN(mknodat), PLAIN(chmod), PLAIN(fchmod), PLAIN(fchmodat), PLAIN(chown),
    PLAIN(fchown), PLAIN(lchown), PLAIN(fchownat), PLAIN(utime), PLAIN(utimes), PLAIN(utimensat),
    PLAIN(inotify_init1), PLAIN(inotify_add_watch), PLAIN(inotify_rm_watch),

    /* Sockets and waiting */
    PLAIN(socket), PLAIN(connect), PLAIN(bind), PLAIN(listen), PLAIN(shutdown), PLAIN(setsockopt),
    PLAIN(sendto), PLAIN(sendmsg), PLAIN(recvmsg), FILLS(socketpair, ONE(3, int[2])),
    FILLS(recvfrom, {RESULT_UP_TO_ARGUMENT, 1, 2, 1}, ADDRESS(4)),
    FILLS(sendmmsg, COUNTED(1, 2, struct mmsghdr)), FILLS(accept, ADDRESS(1)),
    FILLS(accept4, ADDRESS(1)), FILLS(getsockname, ADDRESS(1)), FILLS(getpeername, ADDRESS(1)),
    FILLS(getsockopt, ADDRESS(3)), FILLS(poll, COUNTED(0, 1, struct pollfd)),
    FILLS(ppoll, COUNTED(0, 1, struct pollfd), ONE(2, struct timespec)),
    FILLS(select, BITS(1), BITS(2), BITS(3), ONE(4, struct timeval)),
    FILLS(pselect6, BITS(1), BITS(2), BITS(3), ONE(4, struct timespec)),
    PLAIN(epoll_create), PLAIN(epoll_create1), PLAIN(epoll_ctl), PLAIN(eventfd2), PLAIN(signalfd4),
    FILLS(epoll_wait, RETURNED(1, struct epoll_event)),
    FILLS(epoll_pwait, RETURNED(1, struct epoll_event)),
    FILLS(epoll_pwait2, RETURNED(1, struct epoll_event)),

    /* Time and entropy */
    FILLS(clock_gettime, ONE(1, struct timespec)), FILLS(clock_getres, ONE(1, struct timespec)),
    FILLS(gettimeofday, ONE(0, struct timeval), ONE(1, struct timezone)), FILLS(time, ONE(0, time_t)),
    FILLS(nanosleep, ONE(1, struct timespec)), FILLS(clock_nanosleep, ONE(3, struct timespec)),
    FILLS(times, ONE(0, struct tms)), FILLS(getrusage, ONE(1, struct rusage)), PLAIN(alarm),
    FILLS(setitimer, ONE(2, struct itimerval)), FILLS(getitimer, ONE(1, struct itimerval)),
    FILLS(timer_create, ONE(2, int)), FILLS(timer_settime, ONE(3, struct itimerspec)),
    FILLS(timer_gettime, ONE(1, struct itimerspec)), PLAIN(timer_delete), PLAIN(timerfd_create),
    FILLS(timerfd_settime, ONE(3, struct itimerspec)), FILLS(getrandom, RETURNED(0, char)),

    /* Processes and signals */
    PLAIN(getpid), PLAIN(getppid), PLAIN(gettid), PLAIN(getuid), PLAIN(geteuid), PLAIN(getgid),
    PLAIN(getegid), PLAIN(getpgrp), PLAIN(getpgid), PLAIN(getsid), PLAIN(setpgid), PLAIN(setsid),
    PLAIN(getpriority), PLAIN(setpriority), PLAIN(sched_setaffinity), PLAIN(setrlimit),
    FILLS(getresuid, ONE(0, uid_t), ONE(1, uid_t), ONE(2, uid_t)),
    FILLS(getresgid, ONE(0, gid_t), ONE(1, gid_t), ONE(2, gid_t)),
    FILLS(getgroups, COUNTED(1, 0, gid_t)), FILLS(getrlimit, ONE(1, struct rlimit)),
    FILLS(prlimit64, ONE(3, struct rlimit)), FILLS(uname, ONE(0, struct utsname)),
    FILLS(sysinfo, ONE(0, struct sysinfo)), FILLS(sched_getaffinity, RETURNED(2, char)),
    FILLS(getcpu, ONE(0, unsigned), ONE(1, unsigned)), PLAIN(fork), PLAIN(vfork), PLAIN(clone),
    PLAIN(clone3), PLAIN(execve), FILLS(wait4, ONE(1, int), ONE(3, struct rusage)),
    FILLS(waitid, ONE(2, siginfo_t), ONE(4, struct rusage)), PLAIN(pidfd_open), PLAIN(kill),
    PLAIN(tkill), PLAIN(tgkill), PLAIN(rt_sigqueueinfo), PLAIN(pidfd_send_signal), PLAIN(pause),
    PLAIN(rt_sigsuspend), FILLS(rt_sigpending, ONE(0, uint64_t)),
    FILLS(rt_sigtimedwait, ONE(1, siginfo_t)), PLAIN(mlock), PLAIN(munlock), PLAIN(mbind),

    PLAIN(ptrace), PLAIN(personality), PLAIN(process_vm_writev),
    FILLS(process_vm_readv, SCATTERED(1)), PLAIN(shmget), PLAIN(semget), PLAIN(msgget),

    /* Threads */
    PLAIN(futex), PLAIN(sched_yield), PLAIN(exit), PLAIN(set_tid_address), PLAIN(set_robust_list),
    FILLS(get_robust_list, ONE(1, void *), ONE(2, size_t)), PLAIN(prctl), PLAIN(membarrier),
    PLAIN(rt_tgsigqueueinfo), PLAIN(sched_get_priority_min), PLAIN(sched_get_priority_max),
    PLAIN(sched_getscheduler), PLAIN(sched_setscheduler), PLAIN(sched_setparam),
    FILLS(sched_getparam, ONE(1, int)), PLAIN(set_mempolicy), PLAIN(msgsnd), PLAIN(semop),
    PLAIN(semtimedop), PLAIN(mq_timedsend), PLAIN(tee), PLAIN(rseq),

    AS(REPEATED, brk), AS(REPEATED, mmap), AS(REPEATED, munmap), AS(REPEATED, mprotect),
    AS(REPEATED, mremap), AS(REPEATED, madvise), AS(REPEATED, rt_sigaction),
    AS(REPEATED, rt_sigprocmask), AS(REPEATED, sigaltstack), AS(REPEATED, arch_prctl),
};

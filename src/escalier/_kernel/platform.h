/* The few things that the kernels need from the compiler and the operating system. */
#ifndef ESCALIER_PLATFORM_H
#define ESCALIER_PLATFORM_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#if defined(_WIN32)
#include <windows.h>
#include <psapi.h>
static inline double es_clock(void) { return GetTickCount64() * 1e-3; }
static inline size_t es_resident_bytes(void) {
    PROCESS_MEMORY_COUNTERS counters;
    if (!K32GetProcessMemoryInfo(GetCurrentProcess(), &counters, sizeof counters)) return 0;
    return counters.WorkingSetSize;
}
#else
#include <time.h>
#include <unistd.h>
static inline double es_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec + now.tv_nsec * 1e-9;
}
#if defined(__APPLE__)
#include <mach/mach.h>
static inline size_t es_resident_bytes(void) {
    mach_task_basic_info_data_t info;
    mach_msg_type_number_t count = MACH_TASK_BASIC_INFO_COUNT;
    if (task_info(mach_task_self(), MACH_TASK_BASIC_INFO, (task_info_t)&info, &count)) return 0;
    return info.resident_size;
}
#else
static inline size_t es_resident_bytes(void) {
    size_t mapped = 0, resident = 0;
    FILE *file = fopen("/proc/self/statm", "r");
    if (!file) return 0;
    if (fscanf(file, "%zu %zu", &mapped, &resident) != 2) resident = 0;
    fclose(file);
    return resident * (size_t)sysconf(_SC_PAGESIZE);
}
#endif
#endif

/* Large tables are read at random: with huge pages that misses the TLB far less often. */
#if defined(__linux__)
#include <sys/mman.h>
#endif
static inline void es_prefer_huge_pages(void *block, size_t bytes) {
#if defined(MADV_HUGEPAGE)
    size_t offset = (uintptr_t)block & 4095;
    madvise((char *)block - offset, bytes + offset, MADV_HUGEPAGE);
#endif
}

/* A bijection whose values on consecutive numbers look random: the output step of SplitMix64. */
static inline uint64_t es_scramble(uint64_t x) {
    x *= 0x9E3779B97F4A7C15ULL;
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9ULL;
    x = (x ^ x >> 27) * 0x94D049BB133111EBULL;
    return x ^ x >> 31;
}

#define es_fetch_add(counter, step) __atomic_fetch_add(counter, step, __ATOMIC_RELAXED)

#endif

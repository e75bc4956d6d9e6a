// The little that the drop-in needs of threads.
#ifndef CORRIGO_FEC_PLATFORM_H
#define CORRIGO_FEC_PLATFORM_H

#ifdef _MSC_VER
#define THREAD_LOCAL __declspec(thread)
#else
#define THREAD_LOCAL _Thread_local
#endif

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
#undef FAILED
typedef SRWLOCK mutex;
#define MUTEX_UNLOCKED SRWLOCK_INIT
#define mutex_lock AcquireSRWLockExclusive
#define mutex_try TryAcquireSRWLockExclusive
#define mutex_unlock ReleaseSRWLockExclusive
#define load_acquire(place) InterlockedCompareExchangePointer((void **)(place), NULL, NULL)
#define store_release(place, value) (void)InterlockedExchangePointer((void **)(place), value)
#else
#include <pthread.h>
typedef pthread_mutex_t mutex;
#define MUTEX_UNLOCKED PTHREAD_MUTEX_INITIALIZER
#define mutex_lock pthread_mutex_lock
#define mutex_try(lock) (pthread_mutex_trylock(lock) == 0)
#define mutex_unlock pthread_mutex_unlock
#define load_acquire(place) __atomic_load_n(place, __ATOMIC_ACQUIRE)
#define store_release(place, value) __atomic_store_n(place, value, __ATOMIC_RELEASE)
#endif

#endif

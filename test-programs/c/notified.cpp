// A library for Python that is woken by a broadcast, as C++ extensions are.
#include <pthread.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static int answer;

static void *work(void *) {
  pthread_mutex_lock(&mutex);
  answer = 42;
  pthread_cond_broadcast(&changed);
  pthread_mutex_unlock(&mutex);
  return nullptr;
}

extern "C" int await_answer() {
  pthread_t worker;
  pthread_mutex_lock(&mutex);
  pthread_create(&worker, nullptr, work, nullptr);
  while (!answer) pthread_cond_wait(&changed, &mutex);
  pthread_mutex_unlock(&mutex);
  pthread_join(worker, nullptr);
  return answer;
}

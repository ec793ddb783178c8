/* Tests add a print statement at each tag. With an argument, two more threads do the same work. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

struct order {
  long number, price;
};

static long sold;
static pthread_mutex_t counting = PTHREAD_MUTEX_INITIALIZER;

static long tax(long net, long rate) {
  long due = net * rate / 100; /* @tax */
  return due;                  /* @due */
}

static void discount(struct order *order, long amount) {
  order->price -= amount; /* @discount */
}

static long sell(long rate) {
  char label[16] = "";
  struct order *order = calloc(1, sizeof *order);
  order->price = 500; /* @made */
  long total = 0;     /* @zero */
  for (long i = 1; i < 13; i++) {
    snprintf(label, sizeof label, "item %d", (int)i);
    long gross = i * 40 + tax(i * 40, rate); /* @gross */
    total += gross;                          /* @total */
    if (i % 5 == 0) discount(order, i);
    pthread_mutex_lock(&counting);
    sold += 1; /* @sold */
    pthread_mutex_unlock(&counting);
  }
  printf("%s: rate %ld makes %ld\n", label, rate, total); /* @report */
  return total + order->price;                            /* @sum */
}

static void *work(void *rate) {
  return (void *)sell((long)rate);
}

int main(int count, char **arguments) {
  (void)arguments;
  pthread_t workers[2];
  for (int i = 0; i < 2 && count > 1; i++)
    pthread_create(workers + i, NULL, work, (void *)(i ? 21L : 7L));
  long result = sell(10);
  for (int i = 0; i < 2 && count > 1; i++)
    pthread_join(workers[i], NULL);
  printf("done %ld\n", result); /* @end */
}

#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

int main(int count, char **words) {
  for (int left = count > 1 ? atoi(words[1]) : 0; left; left--) {
    if (fork() == 0) {
      if (getenv("BY_EXEC")) execl(words[0], words[0], "0", NULL);
      _exit(0);
    }
    wait(NULL);
  }
  return 0; // @last
}

% What urdb doctor runs.
number = getpid();
printf('%d\n', number);

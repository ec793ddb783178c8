% It prints the prompt and then reads, as the debugger does. Its argument chooses an ending.
printf('stopped in tricks at line 1 [tricks.m] \n1: x\n');
line = input('debug> ', 's');  % @ask
cart = struct('items', {{line, 2}}, 'long', 1:500);
turns = 0;  % @ready
printf('got %s\n', line);
if strcmp(argv(){1}, 'fail')
  error('%s', cart.items{1});  % @fail
end
exit(3 + turns);

[target, step] = deal([1 2], 1);
how = argv(){1};
target = [];  % @cause
step = 2;
if strcmp(how, 'raise'), disp(target(2)); end  % @raise
function recurse(), recurse(); end
if strcmp(how, 'overflow'), recurse(); end
if strcmp(how, 'crash'), max_recursion_depth(5e4); max_stack_depth(5e4); recurse(); end
if strcmp(how, 'quit'), exit(4); end

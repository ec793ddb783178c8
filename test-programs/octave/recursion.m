% With the usual 8 MB of stack, Octave crashes at about 2,700 calls.
max_recursion_depth(3000);
max_stack_depth(3000);

function count = descend(depth)
  count = 0;
  if depth == 2000
    return;  % @bottom
  end
  count = descend(depth + 1) + 1;
end

descend(0);

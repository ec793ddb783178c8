% A short conformance program, since each stop at Octave's own prompt is slow.
function stepwise()
  global state = 1 phase = 0;  % @first
  total = 0;
  for i = 0:1
    total += mix(twice(i));
  end
  phase = 1;
  total += fib(2);
  total += twice(1) + twice(2);
  mixed = cellfun(@(n) twice(n) + 1, {3, 1});
  phase = 2;
  try
    fail(1);
  catch
    total += mixed(1);
  end
  printf('%d %d\n', total, state);
endfunction

function result = mix(n)
  global state;  % @first
  state = mod(state * 31 + n, 1000003);
  result = n;
endfunction

function result = fib(n)
  if n < 2  % @first
    result = mix(n);
    return;
  end
  result = fib(n - 1) + fib(n - 2);
endfunction

function result = twice(n)
  result = 2 * n;  % @first
endfunction

function fail(n)
  if n == 0  % @first
    error('deep');
  end
  fail(n - 1);
endfunction

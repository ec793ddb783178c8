function conformance()
  global state phase;  % @first
  [state, phase] = deal(1, 0);
  total = 0;
  for i = 0:2
    total = total + mix(twice(i));
  end
  phase = 1;
  total = total + fib(4);
  total = total + count_down(2) + twice(1) + count_down(1);
  mixed = cellfun(@(n) twice(n) + 1, {3, 1});
  phase = 2;
  total = total + structfun(@twice, struct('a', 4));
  try
    fail(1);
  catch
    total = total + mix(mixed(1));
  end
  fprintf('%d %d\n', total, state);
end

function result = mix(n)
  global state;  % @first
  state = mod(state * 31 + n, 1000003);
  result = mod(state, 2) + n;
end

function result = fib(n)
  if n < 2  % @first
    result = mix(n);
    return;
  end
  result = fib(n - 1) + fib(n - 2);
end

function result = twice(n)
  result = 2 * n;  % @first
end

function n = count_down(n)
  while n > 0  % @first
    n = n - 1;
  end
end

function fail(n)
  if n == 0  % @first
    error('deep');
  end
  fail(n - 1);
end

% Every shape of loop and jump.
function jumps()
  global state;
  state = 0;
  loops();
  for n = 0:3
    choose(n);
  end
  try
    fail();
  catch problem
    state += 100;
  end
  state += 1; state += 2; % @several
  printf('%d\n', state);
end

function loops()
  global state;
  n = 0;
  while true
    n++;
    if n == 3
      break;
    end
    state += n;
  end
  while n > 0
    n--;
    if mod(n, 2)
      continue;
    end
    state++;
  end
  do
    n++;
    state += 2;
  until n == 2
  for i = 1:2
    for j = [1 2; 3 4]
      if j(1) > i
        break;
      end
      state += 3;
    end
  end
  for [value, key] = struct('a', 1, 'b', 2)
    state += value;
  end
  for i = []
    state = -1;
  end
end

function choose(n)
  global state;
  switch n
    case 0
      state += 1;
    case {1, 2}
      state += 2; % @saved
    otherwise
      return;
  end
  if n == 0
    state++;
  elseif n == 1
    state--;
  else
    state += 9;
  end
end

function fail()
  global state;
  unwind_protect
    error('stop');
    state = -1;
  unwind_protect_cleanup
    state += 50;
  end_unwind_protect
end

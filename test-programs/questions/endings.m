1;
function r = fib(n)
  r = n;
  if n >= 2
    r = fib(n - 1) + fib(n - 2);
  end
end

function half = check(n)
  if mod(n, 2)
    error('odd');
  end
  half = n / 2;
end

total = fib(3);
for n = 0:3
  try
    total = total + check(n);  % @add
  end
end
disp(total)  % @end

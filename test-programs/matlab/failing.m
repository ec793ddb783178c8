function failing()
  try
    input('name? ');
  catch problem
    disp(problem.identifier);
  end
  check(-2);  % @call
end

function check(n)
  error('failing:negative', '%d is negative', n);  % @uncaught
end

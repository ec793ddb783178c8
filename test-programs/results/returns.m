1;
function result = twice(n)
  result = 2 * n;  % @inside
end
function [left, right] = pair()
  left = [1, 2];
  right = 'right';
end
total = twice(1) + twice(twice(5));  % @both
[left, right] = pair();  % @parts
disp(total);

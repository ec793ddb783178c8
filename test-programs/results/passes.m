1;
function result = add(total, n)
  result = total + n;  % @inner
end
total = 0;
for n = 1:100
  total = add(total, n);  % @body
end
disp(total);  % @after
disp('done');  % @last

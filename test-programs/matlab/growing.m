data = zeros(1, 20000);
for k = 1:1e9
  data(1) = k;  % @change
end

numbers = ones(1, 500);
stock = struct('name', 'nuts', 'counts', magic(20));
numbers = [numbers(1:300), 9, numbers(301:end)];  % @inserted
stock.counts(1, 1) = 0;  % @nested
disp('done');  % @end

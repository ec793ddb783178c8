global limit;
limit = 3;
grid = magic(4);
record = struct('name', 'it''s', 'parts', {{1, 'two', int8([3 4])}});
table = containers.Map({'a', 'b'}, {0.1, 2i});
counter = Counter();
formula = @(x) x + limit;
fprintf('K>> ');
fprintf('12 is no line\n>> ');
table('a') = 7;  % @replace
counter.bump();  % @bump
total = scaled(grid, 2);  % @call
keyboard();  % @asked
fprintf('%d %d %s\n', total, grid(2, 3), record.name);  % @print
exit(limit);  % @exit

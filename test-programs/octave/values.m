grid = magic(4);
who = 'a name that a built-in function has too';
many = cumsum(ones(1, 1e7));
record = struct('name', "tab\t", 'parts', {{1, 'two', int8([3 4])}});
table = containers.Map({'a', 'b'}, {0.1, 2i});
%{
not = 'code';  % @comment
%}
total = scaled(grid, ...  % @call
               2);  % @continued
try
  scaled(grid, 'x');
end
eval('scaled(grid, {})', '');
cellfun(@(factor) scaled(grid, factor), {'y'}, 'ErrorHandler', @(varargin) 0);
[height, ...  % @spread
 width] = size(grid);
keyboard();  % @asked
printf('%d %d %s\n', total, grid(2, 3), record.name);

function total = scaled(grid, factor)
  total = sum(grid(:)) * factor;  % @scale
end

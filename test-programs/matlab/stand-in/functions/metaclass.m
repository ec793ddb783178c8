% MATLAB lists properties in an array, and Octave in a cell array.
function description = metaclass(object)
  describe = @(each) struct('Name', each.Name, 'GetAccess', each.GetAccess, ...
                            'Dependent', each.Dependent, 'GetMethod', {each.GetMethod});
  description.Enumeration = false;
  description.PropertyList = cellfun(describe, builtin('metaclass', object).PropertyList);
end

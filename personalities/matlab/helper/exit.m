% Stands in for MATLAB's own. URDB stops on stepping in here, while the record still exists.
function exit(varargin)
  builtin('quit', varargin{:});
end

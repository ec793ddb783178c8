% MATLAB takes a file where Octave takes a function's name.
function dbstop(varargin)
  if strcmp(varargin{1}, 'in')
    [~, varargin{2}] = fileparts(varargin{2});
  end
  [~] = builtin('dbstop', varargin{:});
end

% Given the arguments of a built-in function, tells the tracer whether they name an error handler.
function __urdb_handler__(varargin)
  names = varargin(2:end - 1);
  __urdb_frames__('ask', sprintf('answer %d', any(strcmpi(names, 'ErrorHandler'))));
end

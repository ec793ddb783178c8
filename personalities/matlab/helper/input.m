% Stands in for MATLAB's own, which would wait for ever or read the debugger's commands.
function varargout = input(varargin)
  error('urdb:input', 'Under URDB a MATLAB program has no input: the debugger has the prompt.');
end

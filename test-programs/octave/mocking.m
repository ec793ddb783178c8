% Replaces functions that a debugger might use, and prints how often the mocks were called.
global calls;
calls = 0;

function varargout = mock(varargin)
  global calls;
  calls++;
  varargout = {0};
end

for name = {'lookup', 'hash', 'unique', 'regexprep', 'strcmp', 'jsonencode', 'mat2str', ...
            'numel', 'dbstack', 'getenv', 'isglobal', 'evalc', 'canonicalize_file_name'}
  eval(['function r = ' name{1} '(varargin), r = mock(); end']);
end

function total = work(items)
  total = 0;
  for item = items
    total += item; % @adds
  end
end

printf('%d %d\n', work([1 2 3]), calls);

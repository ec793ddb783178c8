% Expressions over the selected entry of the record. The first argument names a local function.
function varargout = urdb_expressions__(name, varargin)
  mlock();
  [varargout{1:nargout}] = feval(name, varargin{:});
end

% There is no throwaway copy of MATLAB, so an expression may call only what changes nothing.
function names = harmless()
  names = {'abs', 'all', 'any', 'ceil', 'char', 'class', 'contains', 'diff', 'double', 'end', ...
           'eps', 'exp', 'false', 'fieldnames', 'find', 'fix', 'floor', 'imag', 'Inf', 'ischar', ...
           'isempty', 'isequal', 'isfield', 'isfinite', 'isinf', 'isKey', 'ismember', 'isnan', ...
           'isnumeric', 'isreal', 'issorted', 'keys', 'length', 'log', 'max', 'mean', 'min', ...
           'mod', 'NaN', 'ndims', 'nnz', 'norm', 'numel', 'pi', 'prod', 'real', 'rem', 'round', ...
           'sign', 'size', 'sort', 'sqrt', 'strcmp', 'sum', 'true', 'unique', 'values'};
end

function [frame, entry] = frame_at(handle)
  entry = urdb_record__('selected');
  depth = str2double(handle);
  if isempty(entry) || depth > numel(entry.frames) || isempty(entry.frames{depth})
    error('urdb:record', 'This frame''s variables could not be recorded.');
  end
  frame = entry.frames{depth};
end

function variables = scope(name, handle)
  [frame, entry] = frame_at(handle);
  variables = frame.variables;
  if strcmp(name, 'globals')
    variables = entry.globals;
  end
end

% A quote that follows a value is a transpose.
function code = without_strings(expression)
  code = regexprep(expression, '"[^"]*"|(?<![\w)\]}.''])''([^'']|'''')*''', '0');
end

function names = names_in(expression)
  names = unique(regexp(without_strings(expression), '(?<![\w.])[A-Za-z]\w*', 'match'));
  names = names(:)';
end

function verdicts = has(variables, names)
  verdicts = cellfun(@(name) isfield(variables, name), names);
end

% A global can be read even in a frame that has not declared it.
function [watch, unknown] = sort_names(handle, expression)
  frame = frame_at(handle);
  names = names_in(expression);
  is_local = has(frame.variables, names) & ~ismember(names, frame.globals);
  is_global = has(scope('globals', handle), names) & ~is_local;
  watch = struct('expression', expression, 'locals', {names(is_local)}, ...
                 'globals', {names(is_global)});
  unknown = names(~is_local & ~is_global & ~ismember(names, harmless()));
end

function watch = bind(handle, expression)
  [value, watch] = evaluate(handle, expression);
  require_whole(value);
end

function [value, watch] = evaluate(handle, expression)
  [watch, unknown] = sort_names(handle, expression);
  if ~isempty(unknown)
    error('urdb:name', ['''%s'' is undefined here, or is a function that is not known to be ' ...
                        'harmless. The console runs any function at the present.'], unknown{1});
  end
  value = value_of(watch, scope('locals', handle), scope('globals', handle));
end

% A watch would miss a change in what the record leaves out.
function require_whole(value)
  if isfield(value, 'not_recorded')
    error('urdb:partial', 'The record of a %s lacks %s. Watch a part that is recorded.', ...
          value(1).class, value(1).not_recorded);
  elseif isstruct(value)
    require_whole(struct2cell(value));
  elseif isa(value, 'containers.Map')
    require_whole(values(value));
  elseif iscell(value)
    cellfun(@require_whole, value);
  end
end

% Several values, as from c{:}, are shown as one cell array.
function value = value_of(watch, locals, globals)
  pick = @(variables, names) cellfun(@(name) variables.(name), names, 'UniformOutput', false);
  inputs = [pick(locals, watch.locals), pick(globals, watch.globals)];
  parameters = strjoin([watch.locals, watch.globals], ', ');
  compiled = eval(['@(' parameters ') urdb_list__(' watch.expression ')']);
  value = compiled(inputs{:});
  if numel(value) == 1
    value = value{1};
  end
end

function list = urdb_list__(varargin)
  list = varargin;
end

% What the value holds goes to a file, for RecordHelper.java to digest.
function result = reading(handle, watch)
  result = struct('text', '(not defined)', 'exists', false);
  % JSON's empty list comes back as a matrix, and the others as columns.
  watch.locals = reshape([{}; watch.locals], 1, []);
  watch.globals = reshape([{}; watch.globals], 1, []);
  [locals, globals] = deal(scope('locals', handle), scope('globals', handle));
  if ~all([has(locals, watch.locals), has(globals, watch.globals)])
    return;
  end
  try
    value = value_of(watch, locals, globals);
  catch failure
    result.text = ['(' failure.message ')'];
    return;
  end
  require_whole(value);
  file = urdb_record__('open_beside_us', 'contents', 'w');
  fwrite(file, urdb_values__('contents', value, 0), 'uint8');
  fclose(file);
  result = struct('text', urdb_values__('text_of', value), 'exists', true);
end

% Whether console input is an expression that needs no more than the record.
function verdict = only_looks(handle, input)
  [~, unknown] = sort_names(handle, input);
  verdict = isempty(unknown) ...
            && isempty(regexp(without_strings(input), '(?<![=<>~])=(?!=)|[;,]\s*$', 'once'));
end

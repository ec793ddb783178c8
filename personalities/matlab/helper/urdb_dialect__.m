% What the shared helpers leave to MATLAB. The first argument names a local function.
function result = urdb_dialect__(name, varargin)
  mlock();
  result = feval(name, varargin{:});
end

function names = names_in(scope, frame)
  names = fieldnames(urdb_expressions__('scope', scope, frame))';
end

function value = value_in(scope, frame, expression)
  if strcmp(scope, 'expression')
    value = urdb_expressions__('evaluate', frame, expression);
  else
    variables = urdb_expressions__('scope', scope, frame);
    value = variables.(expression);
  end
end

function text = quoted(text)
  text = ['''' strrep(text, '''', '''''') ''''];
end

% The only objects in a record are MATLAB's strings, dates, durations, categories and tables.
function text = object_text(value)
  text = ['<' urdb_values__('type_of', value) '>'];
  if ~istable(value) && isscalar(value) && ~ismissing(value)
    text = ['"' char(value) '"'];
  end
end

function fields = object_fields(value)
  if isstring(value)
    fields = struct('chars', {cellstr(value)}, 'missing', ismissing(value));
  else
    before = warning('off', 'MATLAB:structOnObject');
    fields = struct(value);
    warning(before);
  end
end

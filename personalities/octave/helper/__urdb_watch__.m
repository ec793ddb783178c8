% Expressions: values, conditions, and watches that are read at other moments than they were asked
% at. The first argument names a subfunction.
function varargout = __urdb_watch__(name, varargin)
  mlock();
  [varargout{1:nargout}] = feval(name, varargin{:});
end

function names = names_in(expression)
  names = regexp(expression, '(?<![\w.])[A-Za-z_]\w*', 'match');
end

function found = among(names, others)
  found = lookup(sort(others), names, 'b');
end

% A global can be read even in a call that has not declared it.
function value = evaluate(call, expression)
  globals = who('global')(:)';
  globals = globals(among(globals, names_in(expression)));
  if ~isempty(globals)
    globals = globals(~among(globals, __urdb_frames__('variables', call)));
  end
  value = value_with(call, expression, globals);
end

% Several values, as from c{:}, are shown as one cell array.
function value = value_with(call, expression, globals)
  if ~isempty(globals)
    parameters = sprintf(',%s', globals{:})(2:end);
    arguments = sprintf(', __urdb_frames__(''global_value'', ''%s'')', globals{:});
    expression = ['builtin(''feval'', @(' parameters ') {(' expression "\n)}" arguments '){:}'];
  end
  value = __urdb_frames__('values_of', call, expression);
  if numel(value) == 1
    value = value{1};
  end
end

% A condition that starts with # holds where a watch has changed. No expression starts like this.
function verdict = holds(condition)
  persistent decoded = '';
  persistent change;
  if condition(1) == '#'
    if ~strcmp(condition, decoded)
      change = jsondecode(condition(2:end));
      decoded = condition;
    end
    digest = reading(change{1}, false).digest;
    verdict = ~strcmp(digest, change{2}) && ~(isempty(digest) && isfield(change{1}, 'roams'));
  elseif evaluate(__urdb_frames__('innermost'), condition)
    verdict = true;
  else
    verdict = false;
  end
end

% Describes a watch so that any copy of the program can read it.
function watch = bind(call, expression)
  urdb_values__('contents', evaluate(call, expression), 0);
  names = unique(names_in(expression));
  variables = names(among(names, __urdb_frames__('variables', call)));
  question = @(name) ['builtin(''isglobal'', ''' name ''')'];
  is_local = @(name) ~__urdb_frames__('values_of', call, question(name)){1};
  locals = variables(cellfun(is_local, variables));
  globals = names(among(names, who('global')) & ~among(names, locals));
  % The program's own frame lasts from the first stop to the end.
  owner = __urdb_frames__('owner_of', call);
  id = owner.id * (owner.depth > 1 && ~isempty(locals));
  watch = struct('expression', expression, 'call', id, ...
                 'locals', {locals}, 'globals', {globals});
end

function value = watched_value(call, watch)
  if isfield(watch, 'roams')
    value = evaluate(call, watch.expression);
  else
    value = value_with(call, watch.expression, watch.globals);
  end
end

% The call that a watch is read in. Empty if its variables do not exist.
function call = call_of(watch)
  if isfield(watch, 'roams')
    call = __urdb_frames__('innermost');
    return;
  elseif watch.call
    call = __urdb_frames__('call_with_id', watch.call);
  else
    call = __urdb_frames__('call_at', 0);
  end
  if isempty(call) || ~(isempty(watch.globals) || all(among(watch.globals, who('global')))) ...
      || ~(isempty(watch.locals) || all(among(watch.locals, __urdb_frames__('variables', call))))
    call = [];
  end
end

function result = outline(watch, path)
  result = __urdb_outline__(watched_value(call_of(watch), watch), path);
end

function result = reading(watch, with_text)
  result = struct('text', '(not defined)', 'digest', '');
  call = call_of(watch);
  if isempty(call)
    return;
  end
  try
    value = watched_value(call, watch);
  catch failure
    result.text = ['(' failure.message ')'];
    return;
  end
  result.digest = hash('md5', char(urdb_values__('contents', value, 0)));
  if with_text
    result.text = urdb_values__('text_of', value);
  end
end

% Whether console input is an expression that calls nothing with an effect. It errs towards no.
function verdict = only_looks(call, input)
  harmless = {'abs', 'all', 'any', 'class', 'columns', 'end', 'fieldnames', 'find', ...
              'isempty', 'isfield', 'isnan', 'length', 'max', 'min', 'mod', 'ndims', 'numel', ...
              'rows', 'size', 'sum'};
  known = [harmless, __urdb_frames__('variables', call), who('global')(:)'];
  verdict = isempty(regexp(input, '(?<![=<>~!])=(?!=)|\+\+|--|[;,]\s*$', 'once')) ...
            && all(among(names_in(input), known));
end

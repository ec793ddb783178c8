% Scopes and values as trees: the results of the requests that only look. Both dialects use this
% file, so it keeps to MATLAB's syntax. The first argument names a subfunction.
%
% A frame's handle is its depth. A value's is its path: [root, frame, argument, steps...], where a
% step is a variable's name or a subscript.
function varargout = urdb_trees__(name, varargin)
  mlock();
  [varargout{1:nargout}] = feval(name, varargin{:});
end

function verdict = is_scope(path)
  verdict = numel(path) == 3 && ~strcmp(path{1}, 'expression');
end

% The value at a path, and an expression for it.
function [value, expression] = resolve(path)
  [root, frame, expression] = path{1:3};
  steps = path(4:end);
  if ~strcmp(root, 'expression')
    [expression, steps] = deal(steps{1}, steps(2:end));
  end
  value = urdb_dialect__('value_in', root, frame, expression);
  if ~isempty(steps) && ~isvarname(expression)
    expression = ['(' expression ')'];
  end
  for step = steps
    value = urdb_values__('child', value, step{1});
    expression = subscripted(expression, step{1});
  end
end

% An item of a row is one of the matrix, so that it can be assigned to.
function expression = subscripted(expression, step)
  if step(1) == '(' && numel(expression) > 3 && strcmp(expression(end - 2:end), ',:)')
    expression = [expression(1:end - 2) step(2:end)];
  else
    expression = [expression step];
  end
end

function shown = describe(name, value, path, expression)
  count = urdb_values__('item_count', value);
  handle = '';
  if count > 0 || ~isempty(fields(value))
    handle = jsonencode(path);
  end
  shown = struct('name', name, 'text', urdb_values__('text_of', value), ...
                 'type', urdb_values__('type_of', value), 'handle', handle, ...
                 'indexed', min(count, 2^31 - 1), 'expression', expression);
end

function shown = children(path, list_steps)
  [value, expression] = resolve(path);
  if ~isvarname(expression) && numel(path) == 3
    expression = ['(' expression ')'];
  end
  [names, steps] = list_steps(value);
  shown = cell(size(steps));
  for k = 1:numel(steps)
    shown{k} = describe(names{k}, urdb_values__('child', value, steps{k}), [path, steps(k)], ...
                        subscripted(expression, steps{k}));
  end
end

function [names, steps] = fields(value)
  names = fieldnames(urdb_values__('fields_of', value))';
  if nargout > 1
    steps = cellfun(@(name) urdb_values__('field_subscript', name), names, 'UniformOutput', false);
  end
end

function shown = scopes(request)
  scope = @(name) struct('name', name, 'handle', jsonencode({lower(name), request.frame, ''}));
  shown = {scope('Locals'), scope('Globals')};
end

function shown = named(request)
  path = jsondecode(request.handle)';
  if is_scope(path)
    variable = @(name) describe(name, resolve([path, {name}]), [path, {name}], name);
    shown = cellfun(variable, urdb_dialect__('names_in', path{1:2}), 'UniformOutput', false);
  else
    shown = children(path, @fields);
  end
end

function shown = indexed(request)
  page = @(value) deal(urdb_values__('page', value, request.start, request.count));
  shown = children(jsondecode(request.handle)', page);
end

function shown = evaluate(request)
  path = {'expression', request.frame, request.expression};
  shown = describe(request.expression, resolve(path), path, request.expression);
end

function names = completions(request)
  dot = max([0, find(request.prefix == '.')]);
  if dot
    names = fields(resolve({'expression', request.frame, request.prefix(1:dot - 1)}));
  else
    names = unique([urdb_dialect__('names_in', 'locals', request.frame), ...
                    urdb_dialect__('names_in', 'globals', request.frame)]);
  end
  start = request.prefix(dot + 1:end);
  names = names(isempty(start) | strncmp(names, start, max(1, numel(start))));
end

% The path of what an assign request is to set, and an expression for it.
function [path, expression] = target(request)
  path = jsondecode(request.parent)';
  step = request.name;
  if ~is_scope(path) && ~any(step(1) == '({')
    step = urdb_values__('field_subscript', step);
  end
  path{end + 1} = step;
  [~, expression] = resolve(path);
end

function shown = assigned(request)
  path = target(request);
  shown = describe(request.name, resolve(path), path, '');
end

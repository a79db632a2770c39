-- Datasets, and the relations that read them.

local folder = (...):match("^(.-)[^./]*$")
local parseJson = require(folder .. "masterbelt_json")
local types = require(folder .. "masterbelt_types")
local values = require(folder .. "masterbelt_values")
local null = values.null

local query = {}

-- A predicate is a function from a row to a boolean.

function query.any(...)
  local predicates = { ... }
  return function(row)
    for _, predicate in ipairs(predicates) do
      if predicate(row) then return true end
    end
    return false
  end
end

function query.none(...)
  local any = query.any(...)
  return function(row) return not any(row) end
end

function query.all(...)
  local failures = {}
  for index, predicate in ipairs({ ... }) do failures[index] = query.none(predicate) end
  return query.none(table.unpack(failures))
end

--- A handle stands for a field. `read` takes it from a row, and `rank` makes a value fit for `<`.
local Handle = {}
Handle.__index = Handle

for name, holds in pairs({
  lt = function(a, b) return a < b end,
  le = function(a, b) return a <= b end,
  gt = function(a, b) return a > b end,
  ge = function(a, b) return a >= b end,
}) do
  Handle[name] = function(self, operand)
    return function(row)
      local value = self.read(row)
      return value ~= null and holds(self.rank(value), self.rank(operand))
    end
  end
end

function Handle:eq(operand) return function(row) return self.read(row) == operand end end
function Handle:ne(operand) return query.none(self:eq(operand)) end
function Handle:isNull() return self:eq(null) end
function Handle:isNotNull() return self:ne(null) end
function Handle:between(low, high) return query.all(self:ge(low), self:le(high)) end
function Handle:asc() return { handle = self, descending = false } end
function Handle:desc() return { handle = self, descending = true } end

function Handle:oneOf(...)
  local wanted = {}
  for _, operand in ipairs({ ... }) do wanted[operand] = true end
  return function(row) return wanted[self.read(row)] == true end
end

--- `side` is `left` or `right` for the handles of a join.
local function handlesOf(master, side)
  local handles = {}
  for _, field in ipairs(master.fields) do
    local name = field[1]
    handles[name] = setmetatable({
      read = function(row) return (side and row[side] or row)[name] end,
      rank = field[2].unsigned and values.rankUnsigned or values.now,
    }, Handle)
  end
  return handles
end

--- Null sorts first, and ties keep their order.
local function sorted(rows, orderings)
  local places = {}
  for place, row in ipairs(rows) do places[row] = place end
  table.sort(rows, function(first, second)
    for _, ordering in ipairs(orderings) do
      local handle = ordering.handle
      local a, b = handle.read(first), handle.read(second)
      if a ~= b then
        return (a == null or b ~= null and handle.rank(a) < handle.rank(b)) ~= ordering.descending
      end
    end
    return places[first] < places[second]
  end)
  return rows
end

--- A relation keeps its plan under this key, which no scope or static can be named.
local PLAN = {}
local Relation = {}

local function newRelation(rows, handles, master)
  local plan = { rows = rows, handles = handles, master = master, passes = query.all(), orderings = {} }
  local relation = setmetatable({ [PLAN] = plan }, { __index = Relation })
  -- Scopes and statics are added to this relation, and those made from it find them there.
  plan.derived = { __index = relation }
  return relation
end

local function changed(relation, key, value)
  local plan = {}
  for oldKey, oldValue in pairs(relation[PLAN]) do plan[oldKey] = oldValue end
  plan[key] = value
  return setmetatable({ [PLAN] = plan }, plan.derived)
end

local function tableOf(data, master)
  if data.isCancelled and data.isCancelled() then error("cancelled", 0) end
  return data.tables[master]
end

local function masterOf(relation)
  return relation[PLAN].master or error("a projection or a join has no key, refs or projections", 3)
end

function Relation:where(describe)
  local plan = self[PLAN]
  local earlier, added = plan.passes, describe(plan.handles)
  return changed(self, "passes", function(row) return earlier(row) and added(row) end)
end

function Relation:orderBy(describe) return changed(self, "orderings", { describe(self[PLAN].handles) }) end

function Relation:thenBy(describe)
  return changed(self, "orderings", values.joinLists(self[PLAN].orderings, { describe(self[PLAN].handles) }))
end

function Relation:skip(count) return changed(self, "skip", math.max(count, 0)) end
function Relation:take(count) return changed(self, "take", count >= 0 and count or nil) end

function Relation:list(data)
  local plan, rows = self[PLAN], {}
  for _, row in ipairs(plan.rows(data)) do
    if plan.passes(row) then rows[#rows + 1] = row end
  end
  if #plan.orderings > 0 then rows = sorted(rows, plan.orderings) end
  local skipped = math.min(plan.skip or 0, #rows)
  return table.move(rows, skipped + 1, skipped + math.min(plan.take or #rows, #rows - skipped), 1, {})
end

function Relation:first(data) return self:list(data)[1] end
function Relation:count(data) return #self:list(data) end
function Relation:any(data) return self:count(data) > 0 end

function Relation:findBy(data, ...)
  local master, key = masterOf(self), { ... }
  local found = tableOf(data, master).index
  for place = 1, #master.key do found = found and found[key[place]] end
  return found and self[PLAN].passes(found) and found or nil
end

function Relation:select(projection)
  local names = masterOf(self).projections[projection] or error("no projection " .. projection, 2)
  local handles = {}
  for _, name in ipairs(names) do handles[name] = self[PLAN].handles[name] end
  return newRelation(function(data)
    local rows = self:list(data)
    for place, row in ipairs(rows) do
      rows[place] = {}
      for _, name in ipairs(names) do rows[place][name] = row[name] end
    end
    return rows
  end, handles)
end

--- Gives pairs `{ left, right }`: each row, and the row of `right` that its ref points at.
function Relation:join(reference, right)
  local names = masterOf(self).references[reference] or error("no ref " .. reference, 2)
  local handles = { left = handlesOf(masterOf(self), "left"), right = handlesOf(masterOf(right), "right") }
  return newRelation(function(data)
    local joined, key = {}, {}
    for _, row in ipairs(self:list(data)) do
      local isSet = false
      for place, name in ipairs(names) do key[place], isSet = row[name], isSet or row[name] ~= null end
      local found = isSet and right:findBy(data, table.unpack(key))
      if found then joined[#joined + 1] = { left = row, right = found } end
    end
    return joined
  end, handles)
end

--- The relation of all of a master's rows.
function query.master(master)
  return newRelation(function(data) return tableOf(data, master).rows end, handlesOf(master), master)
end

--- The index has one level of tables for each field of the key.
local function loadTable(master, json)
  if json == nil then json = {} end
  if type(json) ~= "table" or getmetatable(json) then error(master.name .. " is not an array", 0) end
  local record, rows, index = types.product(master.fields), {}, {}
  for place, part in ipairs(json) do
    local row, field = record.load(part)
    if not row then error(("%s, row %d: invalid %s"):format(master.name, place, field or "record"), 0) end
    local level = index
    for depth = 1, #master.key - 1 do
      local value = row[master.key[depth]]
      level[value] = level[value] or {}
      level = level[value]
    end
    local last = row[master.key[#master.key]]
    if level[last] then error(("%s, row %d: the key is repeated"):format(master.name, place), 0) end
    rows[place], level[last] = row, row
  end
  return { rows = rows, index = index }
end

--- Adds `module.masterbelt`, the part of a generated module that is the same for every program.
function query.module(module, relations)
  local function load(text)
    local document, tables = parseJson(text), {}
    if not values.isMap(document) then error("the document is not an object", 0) end
    for _, relation in ipairs(relations) do
      local master = masterOf(relation)
      tables[master] = loadTable(master, document:get(master.name))
    end
    return { tables = tables }
  end
  module.masterbelt = {
    load = load,
    cancellable = function(data, isCancelled) return { tables = data.tables, isCancelled = isCancelled } end,
    all = query.all, any = query.any, none = query.none,
    null = null, map = values.map, tagged = values.tagged,
  }
  return module
end

return query

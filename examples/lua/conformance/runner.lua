-- The conformance runner: loads each case's generated module, and answers its probes and queries.
--
--   masterbelt conformance lua.wasm --runner "lua5.4 conformance/runner.lua"

local json = require("dkjson")

local function readFile(path)
  local file <close> = assert(io.open(path, "rb"))
  return file:read("a")
end

local function isUnsigned(type)
  local kind = type.storage or type.kind
  return kind == "uint" or kind == "uint64"
end

--- A value of the manifest. Integers come as digits, and wrap around from 2^63 on.
local function argument(given)
  local kind, value = given.type.kind, given.value
  if kind == "float" then return value * 1.0 end
  if kind == "string" or kind == "bool" then return value end
  local number = 0
  for digit in value:gmatch("%d") do number = number * 10 + tonumber(digit) end
  return value:find("^-") and -number or number
end

local function mapped(list, change)
  local result = {}
  for index, item in ipairs(list) do result[index] = change(item) end
  return result
end

local function arguments(list) return table.unpack(mapped(list, argument)) end

local function array(list, spell) return "[" .. table.concat(mapped(list, spell), ",") .. "]" end

--- A scalar as JSON. Numbers are spelled here, since the library would round them.
local function scalar(api, value, type)
  if value == api.null then return "null" end
  if type.kind == "string" or type.kind == "bool" then return json.encode(value) end
  assert(math.type(value) == (type.kind == "float" and "float" or "integer"), "the wrong kind of number")
  if type.kind == "float" then return ("%.17e"):format(value) end
  return (isUnsigned(type) and '"%u"' or '"%d"'):format(value)
end

--- The handle of a field among a relation's handles, or its value in a row.
local function pick(from, field) return (field.side and from[field.side] or from)[field.name] end

local COMBINATIONS = { ["and"] = "all", ["or"] = "any", ["not"] = "none" }

local function predicate(api, handles, given)
  if given.operands then
    local operands = mapped(given.operands, function(operand) return predicate(api, handles, operand) end)
    return api[COMBINATIONS[given.op]](table.unpack(operands))
  end
  local handle = pick(handles, given.field)
  return handle[given.op == "in" and "oneOf" or given.op](handle, arguments(given.values))
end

local function relationOf(module, chain)
  local relation = module[chain.master]
  for _, step in ipairs(chain.stages) do
    if step.stage == "where" then
      relation = relation:where(function(handles) return predicate(module.masterbelt, handles, step.predicate) end)
    elseif step.field then
      relation = relation[step.stage](relation, function(handles)
        local handle = pick(handles, step.field)
        return step.descending and handle:desc() or handle:asc()
      end)
    elseif step.stage == "scope" then
      local scope = rawget(module[chain.master], step.name) or relation[step.name .. "_"]
      relation = scope(relation, arguments(step.arguments))
    elseif step.stage == "join" then
      relation = relation:join(step.reference, relationOf(module, step.right))
    else
      relation = relation[step.stage](relation, step.count or step.name)
    end
  end
  return relation
end

local function answer(module, data, query)
  local api, relation, terminal = module.masterbelt, relationOf(module, query), query.terminal
  if query.cancelled then data = api.cancellable(data, function() return true end) end
  local function spellRow(row)
    if row == nil then return "null" end
    return array(query.columns, function(column) return scalar(api, pick(row, column), column.type) end)
  end
  if terminal == "list" or terminal == "iterate" then return array(relation:list(data), spellRow) end
  local result = relation[terminal](relation, data, arguments(query.key))
  return (terminal == "count" or terminal == "any") and tostring(result) or spellRow(result)
end

local function runCase(case, report)
  package.path = case.directory .. "/?.lua"
  for _, file in ipairs(case.files) do package.loaded[file:match("(.*)%.lua$")] = nil end
  local module = require(case.options.module or "masterdata")
  local api = module.masterbelt
  local data = api.load(case.json and readFile(case.json) or "{}")
  for _, probe in ipairs(case.probes) do
    report(probe.name, pcall(function()
      return scalar(api, module[probe.name](probe.dataset ~= "none" and data or nil), probe.type)
    end))
  end
  for _, query in ipairs(case.queries) do report(query.name, pcall(answer, module, data, query)) end
  for _, document in ipairs(case.refused) do
    local text = readFile(document.json)
    report(document.name, pcall(function() return api.load(text) and "true" end))
  end
end

local manifest = assert(json.decode(readFile(arg[#arg])))
local results <close> = assert(io.open(manifest.results, "wb"))

-- Generated code must neither read nor set a global that Lua does not have.
local function refuseGlobal(_, name) error("the global " .. name .. " is used", 2) end
setmetatable(_G, { __index = refuseGlobal, __newindex = refuseGlobal })

for _, case in ipairs(manifest.cases) do
  local function report(item, succeeded, outcome)
    local key, value = succeeded and "value" or "error", succeeded and outcome or json.encode(outcome)
    results:write(('{"case":"%s","item":%s,"%s":%s}\n'):format(case.id, json.encode(item), key, value))
  end
  local loaded, problem = pcall(runCase, case, report)
  results:write(json.encode({ case = case.id, error = not loaded and problem or nil }), "\n")
end

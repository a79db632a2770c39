-- The types of fields. A type's `load` turns parsed JSON into a value, or gives `nil` if it does not fit.

local values = require((...):match("^(.-)[^./]*$") .. "masterbelt_values")
local null = values.null

local types = {}

local function satisfying(test)
  return { load = function(json) if test(json) then return json end end }
end

types.null = satisfying(function(json) return json == null end)
types.bool = satisfying(function(json) return type(json) == "boolean" end)
types.string = satisfying(function(json) return type(json) == "string" end)

types.float = {
  load = function(json)
    if type(json) == "number" and json * 1.0 == json and math.abs(json) < math.huge then return json * 1.0 end
  end,
}

--- Marks a map's key that is all digits, so that a union takes it for an integer before a string.
local Digits = {}

--- Reads the digits that JSON has in quotes: large integers, and the keys of maps.
local function parseInteger(text, unsigned)
  if unsigned and text:find("^[1-9]%d*$") and (#text == 19 or #text == 20 and text <= "18446744073709551615") then
    return tonumber(text:sub(1, -2)) * 10 + tonumber(text:sub(-1)), true
  end
  local number = text:find("^-?%d+$") and tonumber(text)
  return math.type(number) == "integer" and number or nil
end

local function integer(least, most, unsigned)
  return {
    unsigned = unsigned,
    load = function(json)
      local isLarge
      if getmetatable(json) == Digits then json = json.text end
      if type(json) == "string" then json, isLarge = parseInteger(json, unsigned) end
      if isLarge or math.type(json) == "integer" and json >= least and json <= most then return json end
    end,
  }
end

for _, bits in ipairs({ 8, 16, 32 }) do
  types["int" .. bits] = integer(-(1 << bits - 1), (1 << bits - 1) - 1)
  types["uint" .. bits] = integer(0, (1 << bits) - 1)
end
types.int64, types.uint64 = integer(math.mininteger, math.maxinteger), integer(0, math.maxinteger, true)
types.int, types.uint = types.int64, types.uint64

function types.enum(variants, storage)
  local known = {}
  for _, number in pairs(variants) do known[number] = number end
  return { unsigned = storage.unsigned, load = function(json) return known[(storage.load(json))] end }
end

function types.nullable(present)
  return {
    unsigned = present.unsigned,
    load = function(json) return json == null and null or present.load(json) end,
  }
end

function types.list(item)
  return {
    load = function(json)
      if type(json) ~= "table" or getmetatable(json) then return nil end
      local list = {}
      for index, part in ipairs(json) do
        list[index] = item.load(part)
        if list[index] == nil then return nil end
      end
      return list
    end,
  }
end

local KEY_WORDS = { null = null, ["true"] = true, ["false"] = false }

local function loadKey(keyType, text)
  local spelled = text:find("^-?%d+$") and setmetatable({ text = text }, Digits) or KEY_WORDS[text]
  local key = keyType.load(spelled)
  if key == nil then return keyType.load(text) end
  return key
end

function types.map(keyType, valueType)
  return {
    load = function(json)
      if not values.isMap(json) then return nil end
      local map = values.map({})
      for text, part in pairs(json) do
        local key, value = loadKey(keyType, text), valueType.load(part)
        if key == nil or value == nil or map:get(key) ~= nil then return nil end
        map:set(key, value)
      end
      return map
    end,
  }
end

--- `fields` lists `{ name, type }`. Beside `nil`, `load` gives the name of the field that does not fit.
function types.product(fields)
  return {
    fields = fields,
    load = function(json)
      if not values.isMap(json) then return nil end
      local product = {}
      for _, field in ipairs(fields) do
        local name, part = field[1], json:get(field[1])
        product[name] = field[2].load(part == nil and null or part)
        if product[name] == nil then return nil, name end
      end
      return product
    end,
  }
end

local function hasExactly(json, fields)
  if not values.isMap(json) or #json ~= #fields then return false end
  for _, field in ipairs(fields) do
    if json:get(field[1]) == nil then return false end
  end
  return true
end

--- `members` lists `{ tag, type }`. The JSON exporter refuses a union whose members look alike.
function types.union(members)
  return {
    load = function(json)
      local found
      for _, member in ipairs(members) do
        local tag, memberType = member[1], member[2]
        local value = memberType.load(json)
        local fits = value ~= nil and (not memberType.fields or hasExactly(json, memberType.fields))
        -- Digits in quotes are a string wherever they can be.
        if fits and (not found or memberType == types.string) then found = values.tagged(tag, value) end
      end
      return found
    end,
  }
end

return types

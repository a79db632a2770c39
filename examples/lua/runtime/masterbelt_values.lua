-- The values and operators that Lua lacks.

local values = {}

values.string = require((...):match("^(.-)[^./]*$") .. "masterbelt_string")

--- Null. It is not `nil`, which a list or a map could not hold.
values.null = setmetatable({}, { __tostring = function() return "null" end })

local Tagged = { __eq = function(a, b) return a.type == b.type and a.value == b.value end }
local taggedByType = {}

--- A member of a union with two or more members besides null: `{ type = "int", value = 7 }`.
function values.tagged(type, value)
  if value == values.null then return value end
  -- Equal members are one table, so that they can be keys. Floats cannot, and 0.0 is not quite -0.0.
  taggedByType[type] = taggedByType[type] or setmetatable({}, { __mode = "v" })
  local known = taggedByType[type]
  local tagged = known[value] or setmetatable({ type = type, value = value }, Tagged)
  if math.type(value) ~= "float" then known[value] = tagged end
  return tagged
end

function values.untagged(tagged)
  if tagged == values.null then return tagged end
  return tagged.value
end

--- A map keeps the order of its keys. It has `#map`, `pairs(map)` and `map:get(key)`.
local Map = {}
Map.__index = Map

function Map:get(key) return self.byKey[key] end

function Map:set(key, value)
  if self.byKey[key] == nil then self.keys[#self.keys + 1] = key end
  self.byKey[key] = value
end

function Map:__len() return #self.keys end

function Map:__pairs()
  local index = 0
  return function()
    index = index + 1
    local key = self.keys[index]
    return key, self.byKey[key]
  end
end

--- Takes keys and values in turn.
function values.map(parts)
  local map = setmetatable({ keys = {}, byKey = {} }, Map)
  for index = 1, #parts, 2 do map:set(parts[index], parts[index + 1]) end
  return map
end

function values.isMap(value) return getmetatable(value) == Map end

function values.joinMaps(left, right)
  local joined = values.map({})
  for key, value in pairs(left) do joined:set(key, value) end
  for key, value in pairs(right) do joined:set(key, value) end
  return joined
end

function values.joinLists(left, right)
  return table.move(right, 1, #right, #left + 1, table.move(left, 1, #left, 1, {}))
end

--- Goes from `start` up to, and without, `stop`.
function values.counting(start, stop)
  return function(_, last)
    local number = last and last + 1 or start
    if number < stop then return number end
  end
end

function values.range(start, stop)
  local list = {}
  for number in values.counting(start, stop) do list[#list + 1] = number end
  return list
end

--- Copies a variable.
function values.now(value) return value end

--- Goes toward zero, where `//` goes down.
function values.divide(a, b) return (a - math.fmod(a, b)) // b end

--- Keeps the sign, where `>>` fills with zeros.
function values.shiftRight(a, count) return a >= 0 and a >> count or ~(~a >> count) end

function values.truncate(number)
  if number >= 2.0 ^ 63 then return math.tointeger(number - 2.0 ^ 64) end
  return number < 0 and math.ceil(number) or math.floor(number)
end

-- A `uint` or a `uint64` from 2^63 on is the negative integer with the same bits.

--- A number that is ordered as the unsigned one is.
function values.rankUnsigned(a) return a ~ math.mininteger end

function values.divideUnsigned(a, b)
  if b < 0 then return math.ult(a, b) and 0 or 1 end
  local quotient = (a >> 1) // b << 1
  return math.ult(a - quotient * b, b) and quotient or quotient + 1
end

function values.remainderUnsigned(a, b) return a - values.divideUnsigned(a, b) * b end

--- Halving keeps the last bit, so that the result is rounded only once.
function values.unsignedToFloat(a) return a >= 0 and a + 0.0 or (a >> 1 | a & 1) * 2.0 end

return values

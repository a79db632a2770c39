-- Parses JSON. An object becomes a map, which keeps its order and differs from an empty array.

local values = require((...):match("^(.-)[^./]*$") .. "masterbelt_values")

local ESCAPES = { ['"'] = '"', ["\\"] = "\\", ["/"] = "/", b = "\b", f = "\f", n = "\n", r = "\r", t = "\t" }
local WORDS = { ["true"] = true, ["false"] = false, null = values.null }

local function expected(what, at) error(("invalid JSON at byte %d: expected %s"):format(at, what), 0) end

local function skipSpace(text, at) return text:match("^[ \t\r\n]*()", at) end

-- Each of these takes the place where its part starts, and returns the value and the place after it.

local function parseEscape(text, at)
  local simple = ESCAPES[text:sub(at + 1, at + 1)]
  if simple then return simple, at + 2 end
  local high, low = text:match("^\\u([dD][89abAB]%x%x)\\u([dD][c-fC-F]%x%x)", at)
  if high then
    return utf8.char(0x10000 + ((tonumber(high, 16) & 0x3FF) << 10 | tonumber(low, 16) & 0x3FF)), at + 12
  end
  local code = tonumber(text:match("^\\u(%x%x%x%x)", at) or "", 16)
  if not code or code & 0xF800 == 0xD800 then expected("a character's escape", at) end
  return utf8.char(code), at + 6
end

local function parseString(text, at)
  at = text:match('^"()', at) or expected("a string", at)
  local pieces = {}
  while true do
    local plain, stop, after = text:match('^([^"\\\0-\31]*)(.?)()', at)
    if stop == '"' then return table.concat(pieces) .. plain, after end
    if stop ~= "\\" then expected('a closing `"`', at + #plain) end
    pieces[#pieces + 1] = plain
    pieces[#pieces + 1], at = parseEscape(text, after - 1)
  end
end

local function parseWord(text, at)
  local word = text:match("^[%w.+-]*", at)
  local value = WORDS[word]
  if value == nil and word:find("^-?%d[%d.eE+-]*$") then value = tonumber(word) end
  if value == nil then expected("a value", at) end
  return value, at + #word
end

--- Calls `parsePart` for each part between commas, and returns the place after the closing bracket.
local function parseParts(text, at, closing, parsePart)
  at = skipSpace(text, at + 1)
  if text:sub(at, at) == closing then return at + 1 end
  while true do
    at = skipSpace(text, parsePart(at))
    local mark = text:sub(at, at)
    if mark == closing then return at + 1 end
    if mark ~= "," then expected("`,` or `" .. closing .. "`", at) end
    at = skipSpace(text, at + 1)
  end
end

local function parseValue(text, start)
  local first = text:sub(start, start)
  if first == "[" then
    local list = {}
    return list, parseParts(text, start, "]", function(at)
      list[#list + 1], at = parseValue(text, at)
      return at
    end)
  elseif first == "{" then
    local map = values.map({})
    return map, parseParts(text, start, "}", function(at)
      local key, colon = parseString(text, at)
      if map:get(key) ~= nil then expected("a key that is not repeated", at) end
      local value, after = parseValue(text, text:match("^[ \t\r\n]*:[ \t\r\n]*()", colon) or expected("`:`", colon))
      map:set(key, value)
      return after
    end)
  end
  return (first == '"' and parseString or parseWord)(text, start)
end

return function(text)
  local length, invalid = utf8.len(text)
  if not length then expected("UTF-8", invalid) end
  local value, after = parseValue(text, skipSpace(text, 1))
  if skipSpace(text, after) <= #text then expected("the end", after) end
  return value
end

-- The built-in methods of strings. They count in code points.

local methods = {}

local IS_SPACE = {}
for space in ("\t\n\v\f\r \u{85}\u{a0}\u{1680}\u{2028}\u{2029}\u{202f}\u{205f}\u{3000}"):gmatch(utf8.charpattern) do
  IS_SPACE[space] = true
end
for code = 0x2000, 0x200a do IS_SPACE[utf8.char(code)] = true end

local function codePoints(text)
  local points = {}
  for point in text:gmatch(utf8.charpattern) do points[#points + 1] = point end
  return points
end

function methods.startsWith(text, prefix) return text:sub(1, #prefix) == prefix end
function methods.endsWith(text, suffix) return suffix == "" or text:sub(-#suffix) == suffix end
function methods.contains(text, part) return text:find(part, 1, true) ~= nil end

function methods.split(text, separator)
  if separator == "" then return codePoints(text) end
  local pieces, at = {}, 1
  while true do
    local first, last = text:find(separator, at, true)
    pieces[#pieces + 1] = text:sub(at, first and first - 1)
    if not first then return pieces end
    at = last + 1
  end
end

function methods.trim(text)
  local points = codePoints(text)
  local first, last = 1, #points
  while IS_SPACE[points[first]] do first = first + 1 end
  while IS_SPACE[points[last]] do last = last - 1 end
  return table.concat(points, "", first, last)
end

function methods.slice(text, start, stop)
  local points = codePoints(text)
  return table.concat(points, "", math.min(math.max(start, 0), #points) + 1, math.min(stop, #points))
end

return methods

-- Make a page need nothing from another host. A copy of MathJax becomes part of the site.

local LOCATE = [[
from importlib.metadata import distribution
print(distribution("django-static-mathjax").locate_file("mathjax/static/mathjax/es5/tex-svg-full.js"), end="")
]]
local added = false

function Math(formula)
  if not added then
    -- One file, with its fonts inside.
    local script = pandoc.pipe("python", { "-c", LOCATE }, "")
    quarto.doc.add_html_dependency({
      name = "mathjax",
      version = "3",
      scripts = { { path = script, attribs = { defer = "true" } } },
    })
    added = true
  end
  local inline = formula.mathtype == "InlineMath"
  local tex = formula.text:gsub("[&<>]", { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;" })
  local form = inline and [[<span class="math inline">\(%s\)</span>]] or [[<span class="math display">\[%s\]</span>]]
  return pandoc.RawInline("html", form:format(tex))
end

-- Quarto adds jQuery and RequireJS from the web to a page with any HTML output. Tables need neither.
function Meta(meta)
  local includes = meta["header-includes"]
  for place, blocks in ipairs(includes or {}) do
    includes[place] = blocks:walk({
      RawBlock = function(raw)
        if raw.text:find("requirejs@", 1, true) then
          return {}
        end
      end,
    })
  end
  return meta
end

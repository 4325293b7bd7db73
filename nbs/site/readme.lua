-- index.ipynb is both the site's first page and README.md, which stands one folder higher.

local function is_relative(address)
  return not (address:match("^%a[%w+.-]*:") or address:match("^[#/]"))
end

local function from_the_top(address)
  if not is_relative(address) or address:match("^index_files/") then -- nbdev copies these beside the README
    return address
  end
  return address:match("^%.%./(.*)") or "nbs/" .. address
end

if quarto.doc.is_format("gfm") then
  return { {
    Link = function(link) link.target = from_the_top(link.target) return link end,
    Image = function(image) image.src = from_the_top(image.src) return image end,
  } }
end

-- The licence and CONTRIBUTING.md are not on the site, so there a link to them is plain text.
return { {
  Link = function(link)
    if quarto.project.offset == "." and link.target:match("^%.%./") then
      return link.content
    end
  end,
} }

#!/usr/bin/env lua
--[==[ A queue: first in, first out. A ]] does not end this comment. ]==]
local Queue = {first = 1, last = 0}

function Queue:push(...)
  for _, item in ipairs{...} do
    self.last = self.last + 1
    self[self.last] = item
  end
end

Queue:push("café", [[two]], 0x1p4)
return Queue

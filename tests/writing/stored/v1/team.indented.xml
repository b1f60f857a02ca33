<?xml version="1.0" encoding="UTF-8"?>
<team v="1">
  <motto>on</motto>
  <person id="al" boss="bo"/>
  <person id="bo" boss="al"/>
</team>

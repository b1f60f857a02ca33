<?xml version="1.0" encoding="UTF-8"?>
<shop xmlns:ns1="urn:example:x" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" w="3" new="1" xml:lang="en" ns1:k="2">
  <unit>m</unit>
  <seat>High Street</seat>
  <stock>
    <bags>
      <bag>1</bag>
      <bag>2</bag>
    </bags>
    <tins/>
  </stock>
  <at>1</at>
  <at>2</at>
  <val>a</val>
  <val/>
  <tag>a</tag>
  <tag>b</tag>
  <price size="1">0.5</price>
  <price size="2">0.75</price>
  <env>
    <EMPTY/>
    <HOME>/home</HOME>
  </env>
  <reading>1</reading>
  <reading xsi:nil="true"/>
</shop>

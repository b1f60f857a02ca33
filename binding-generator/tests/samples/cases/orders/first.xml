<order id="1">
  <customer><name>Ada</name><city>Ghent</city></customer>
  <lines>
    <line code="007"><name>Bolt</name><price currency="EUR">0.25</price></line>
    <line code="12"><name>Nut</name><price currency="EUR">2</price></line>
  </lines>
  <tags><tag>urgent</tag></tags>
  <notes/>
</order>

<order id="2" paid="true">
  <customer><name>Bo</name><city>Bern</city></customer>
  <due>2024-02-29</due>
  <lines><line code="3"><name>Pin</name><price currency="CHF"/></line></lines>
  <notes><note>Ring twice</note></notes>
</order>

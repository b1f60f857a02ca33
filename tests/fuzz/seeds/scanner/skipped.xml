<r xmlns:p="urn:p" xmlns:q="urn:p">
  <!-- before - it -->
  <s a="1" p:b='it is a value of more than thirty-two bytes &amp; more' >
    <p:a.name.of.more.than.thirty-two.bytes ab="" abb="" />
    <t xmlns="urn:t">]&gt;]><!-- <c> --></t><![CDATA[<]]>
  </s>
</r>

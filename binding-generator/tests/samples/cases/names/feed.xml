<feed xmlns="urn:example:feed" xmlns:m="urn:example:media" xmlns:t="urn:example:types"
    xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" xmlns:new="urn:example:new"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="urn:example:feed feed.xsd" mc:Ignorable="new" xml:lang="nl">
  <title id="a" m:id="b">News</title>
  <m:title>Clip</m:title>
  <title xmlns="">Plain</title>
  <value xsi:type="t:Count">3</value>
  <value xsi:type="Own">4</value>
  <fault codes="t:Busy m:Gone">t:Late</fault>
  <link>mailto:ada</link>
  <String self="1" type="2"><Root new="3"/><Option Option="4"><größe>5</größe></Option></String>
  <m:tracks><track xmlns="">One</track></m:tracks>
</feed>

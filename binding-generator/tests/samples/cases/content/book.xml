<book>
  <title>Tides</title>
  <section>
    <title><short>Ebb</short></title>
    <p>Mind <b>the</b> gap<br/></p>
    <figure file="ebb.png"/>
    <p><b>Low</b></p>
    <section><title><short>Neap</short></title></section>
  </section>
  <credits><given>Ada</given> <family>Moss</family></credits>
  <code xml:space="preserve">
    <word>let</word>
  </code>
  <gap size="1"> </gap>
</book>

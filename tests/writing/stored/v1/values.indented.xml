<?xml version="1.0" encoding="UTF-8"?>
<values label=" &lt;a&gt; &amp; &quot;b&quot; 'c' ]]&gt; &#13;&#10;&#9; é 🦀 " on="true" mark="&#9;" scope="test" ports="80 443" host="192.0.2.1">
  <least>-170141183460469231731687303715884105728</least>
  <real>0.1</real>
  <real>-1e300</real>
  <real>5e-324</real>
  <real>-INF</real>
  <wait>PT1M30.5S</wait>
  <path>my files/a.txt</path>
  <body> &lt;a&gt; &amp; "b" 'c' ]]&gt; &#13;
	 é 🦀 </body>
  <script><![CDATA[ <a> & "b" 'c' ]]]]><![CDATA[> ]]>&#13;<![CDATA[
	 é 🦀 ]]></script>
  <data>AP8HCQ==</data>
  <sum>AB01</sum>
  <pause/>
</values>

<?xml version="1.0" encoding="UTF-8"?>
<page xmlns="urn:example:page" xmlns:t="urn:example:types" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:x="urn:example:x">
  <shape kind="dot"/>
  <shape kind="disc" r="1"/>
  <value xsi:type="t:count">2</value>
  <value xsi:type="Round" r="3"/>
  <p>go <em>now</em> <br/><free xmlns="" k=" &lt;a&gt; &amp; &quot;b&quot; 'c' ]]&gt; &#13;&#10;&#9; é 🦀 "> &lt;a&gt; &amp; "b" 'c' ]]&gt; &#13;
	 é 🦀 <x:y/></free></p>
</page>

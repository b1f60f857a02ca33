<?xml version="1.0" encoding="UTF-8"?>
<testsuites tests="6" time="1,5">
  <testsuite name="outer">
    <properties><property name="os" value="any"/></properties>
    <testcase name="first" classname="Outer">loose output</testcase>
    <testsuite name="inner">
      <testcase name="both">
        <error message="in clean-up"/>
        <failure message="one">at <b>line</b> 3</failure>
        <failure message="two"/>
      </testcase>
    </testsuite>
    <testcase name="late" classname=""><skipped/><error/></testcase>
    <batch>
      <testcase name="parent"><testcase><skipped message="later"/></testcase></testcase>
    </batch>
    <testcase name="flaky"><flakyFailure><stackTrace>trace</stackTrace></flakyFailure></testcase>
    <system-out><![CDATA[<testcase name="only text"/>]]></system-out>
  </testsuite>
</testsuites>

<pnml>
  <net id="ComposedModel" type="P/T net">
    <place id="p0" name="p0" initialMarking="1" invariant="&lt; inf"/>
    <place id="p1" name="p1" initialMarking="0" invariant="&lt; inf"/>
    <place id="p2" name="p2" initialMarking="1" invariant="&lt; inf">
      <initialMarkingAge><token age="4"/></initialMarkingAge>
    </place>
    <place id="p3" name="p3" initialMarking="1" invariant="&lt; inf"/>
    <place id="p4" name="p4" initialMarking="0" invariant="&lt; inf"/>
    <transition id="t0" name="t0" urgent="false"/>
    <transition id="t1" name="t1" urgent="false"/>
    <transition id="t2" name="t2" urgent="false"/>
    <transition id="t3" name="t3" urgent="false"/>
    <transition id="t4" name="t4" urgent="true"/>
    <transition id="t5" name="t5" urgent="false"/>
    <transportArc inscription="[0,3]" source="p0" transition="t0" target="p2" weight="2"/>
    <transportArc inscription="[0,3]" source="p3" transition="t1" target="p0"/>
    <transportArc inscription="[0,3]" source="p0" transition="t2" target="p2" weight="2"/>
    <outputArc inscription="1" source="t2" target="p1"/>
    <transportArc inscription="[0,3]" source="p3" transition="t3" target="p0"/>
    <inputArc inscription="[0,3)" source="p1" target="t3"/>
    <outputArc inscription="1" source="t3" target="p1"/>
    <transportArc inscription="[0,inf)" source="p3" transition="t4" target="p4"/>
    <inputArc inscription="(3,4)" source="p2" target="t5"/>
  </net>
</pnml>

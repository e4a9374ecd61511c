<pnml>
  <net id="ComposedModel" type="P/T net">
    <place id="p0" name="p0" initialMarking="0" invariant="&lt; inf"/>
    <place id="p1" name="p1" initialMarking="2" invariant="&lt; inf">
      <initialMarkingAge><token age="1.999999"/></initialMarkingAge>
    </place>
    <place id="p2" name="p2" initialMarking="1" invariant="&lt; inf"/>
    <place id="p3" name="p3" initialMarking="0" invariant="&lt; inf"/>
    <transition id="t0" name="t0" urgent="false"/>
    <transition id="t1" name="t1" urgent="false"/>
    <transition id="t2" name="t2" urgent="true"/>
    <transition id="t3" name="t3" urgent="false"/>
    <inputArc inscription="[2,2]" source="p1" target="t0"/>
    <inputArc inscription="[0,inf)" source="p2" target="t0" weight="2"/>
    <outputArc inscription="1" source="t0" target="p2"/>
    <outputArc inscription="1" source="t0" target="p1"/>
    <outputArc inscription="1" source="t0" target="p1"/>
    <transportArc inscription="[0,inf)" source="p2" transition="t1" target="p3"/>
    <inputArc inscription="[1,2]" source="p2" target="t1" weight="2"/>
    <outputArc inscription="1" source="t1" target="p1" weight="2"/>
    <inputArc inscription="[0,inf)" source="p2" target="t2" weight="2"/>
    <inputArc inscription="[1,3)" source="p2" target="t3" weight="2"/>
    <inputArc inscription="[0,inf)" source="p2" target="t3" weight="3"/>
    <transportArc inscription="[0,0]" source="p2" transition="t3" target="p1"/>
    <outputArc inscription="1" source="t3" target="p2"/>
    <outputArc inscription="1" source="t3" target="p2"/>
    <outputArc inscription="1" source="t3" target="p0" weight="3"/>
  </net>
</pnml>

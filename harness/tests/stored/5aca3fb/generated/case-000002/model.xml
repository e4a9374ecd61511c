<pnml>
  <net id="ComposedModel" type="P/T net">
    <place id="p0" name="p0" initialMarking="1" invariant="&lt; inf">
      <initialMarkingAge><token age="0.000001"/></initialMarkingAge>
    </place>
    <place id="p1" name="p1" initialMarking="1" invariant="&lt; inf"/>
    <place id="p2" name="p2" initialMarking="1" invariant="&lt; inf">
      <initialMarkingAge><token age="2.25"/></initialMarkingAge>
    </place>
    <place id="p3" name="p3" initialMarking="0" invariant="&lt; inf"/>
    <transition id="t0" name="t0" urgent="false"/>
    <transition id="t1" name="t1" urgent="false"/>
    <transition id="t2" name="t2" urgent="false"/>
    <transition id="t3" name="t3" urgent="true"/>
    <transition id="t4" name="t4" urgent="false"/>
    <inputArc inscription="[0,inf)" source="p1" target="t0"/>
    <outputArc inscription="1" source="t0" target="p3"/>
    <inputArc inscription="[1,2)" source="p3" target="t1" weight="3"/>
    <inputArc inscription="[0,inf)" source="p0" target="t1"/>
    <outputArc inscription="1" source="t1" target="p3"/>
    <outputArc inscription="1" source="t1" target="p0"/>
    <outputArc inscription="1" source="t1" target="p1"/>
    <inputArc inscription="(0,2]" source="p1" target="t2"/>
    <transportArc inscription="(0,2]" source="p3" transition="t2" target="p2"/>
    <outputArc inscription="1" source="t2" target="p1"/>
    <transportArc inscription="[0,inf)" source="p0" transition="t3" target="p1"/>
    <inputArc inscription="[0,inf)" source="p3" target="t4"/>
  </net>
</pnml>

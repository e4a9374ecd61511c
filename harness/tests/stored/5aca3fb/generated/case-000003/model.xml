<pnml>
  <net id="ComposedModel" type="P/T net">
    <place id="p0" name="p0" initialMarking="2" invariant="&lt; inf">
      <initialMarkingAge><token age="2"/><token age="2.5"/></initialMarkingAge>
    </place>
    <place id="p1" name="p1" initialMarking="1" invariant="&lt; inf">
      <initialMarkingAge><token age="1.5"/></initialMarkingAge>
    </place>
    <transition id="t0" name="t0" urgent="false"/>
    <transition id="t1" name="t1" urgent="false"/>
    <transition id="t2" name="t2" urgent="false"/>
    <transition id="t3" name="t3" urgent="false"/>
    <transition id="t4" name="t4" urgent="true"/>
    <transition id="t5" name="t5" urgent="false"/>
    <inputArc inscription="[1,2]" source="p0" target="t0" weight="2"/>
    <transportArc inscription="[0,inf)" source="p1" transition="t0" target="p1"/>
    <outputArc inscription="1" source="t0" target="p0"/>
    <transportArc inscription="[1,inf)" source="p0" transition="t1" target="p0"/>
    <inputArc inscription="[0,0]" source="p1" target="t2"/>
    <inputArc inscription="[1,2]" source="p0" target="t2" weight="2"/>
    <outputArc inscription="1" source="t2" target="p0"/>
    <outputArc inscription="1" source="t2" target="p1"/>
    <inputArc inscription="[1,2]" source="p0" target="t3"/>
    <outputArc inscription="1" source="t3" target="p1"/>
    <inputArc inscription="[0,inf)" source="p0" target="t4"/>
    <outputArc inscription="1" source="t4" target="p0"/>
    <inputArc inscription="[0,inf)" source="p0" target="t5" weight="3"/>
    <outputArc inscription="1" source="t5" target="p1"/>
    <outputArc inscription="1" source="t5" target="p0" weight="2"/>
  </net>
</pnml>

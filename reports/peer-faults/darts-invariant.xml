<pnml>
  <net id="ComposedModel" type="P/T net">
    <place id="p0" name="p0" initialMarking="2" invariant="&lt; inf"/>
    <place id="p1" name="p1" initialMarking="0" invariant="&lt;= 1"/>
    <transition id="t0" name="t0" urgent="false"/>
    <transition id="t1" name="t1" urgent="false"/>
    <transportArc inscription="[2,inf)" source="p0" transition="t0" target="p1"/>
    <inputArc inscription="[1,inf)" source="p0" target="t1"/>
    <outputArc inscription="1" source="t1" target="p0"/>
  </net>
</pnml>

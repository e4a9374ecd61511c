<pnml>
  <net id="ComposedModel" type="P/T net">
    <place id="p0" name="p0" initialMarking="1" invariant="&lt;= 1"/>
    <place id="p1" name="p1" initialMarking="1" invariant="&lt;= 1"/>
    <transition id="t0" name="t0" urgent="false"/>
    <transition id="t1" name="t1" urgent="false"/>
    <inputArc inscription="[0,inf)" source="p1" target="t0"/>
    <outputArc inscription="1" source="t0" target="p0"/>
    <inputArc inscription="[0,inf)" source="p0" target="t1"/>
    <outputArc inscription="1" source="t1" target="p1"/>
  </net>
</pnml>

<pnml>
  <net id="ComposedModel" type="P/T net">
    <place id="p0" name="p0" initialMarking="1" invariant="&lt;= 2"/>
    <transition id="t0" name="t0" urgent="false"/>
    <transition id="t1" name="t1" urgent="false"/>
    <inputArc inscription="[1,2]" source="p0" target="t0"/>
    <inhibitorArc inscription="[0,inf)" source="p0" target="t1"/>
    <outputArc inscription="1" source="t1" target="p0"/>
  </net>
</pnml>

<pnml>
  <net id="ComposedModel" type="P/T net">
    <place id="Ramp" name="Ramp" initialMarking="0" invariant="&lt; inf"/>
    <place id="Depot__Stock" name="Depot__Stock" initialMarking="4" invariant="&lt; inf"/>
    <place id="Depot__Packer" name="Depot__Packer" initialMarking="1" invariant="&lt;= 2"/>
    <place id="Van__Cargo" name="Van__Cargo" initialMarking="0" invariant="&lt; inf"/>
    <place id="Van__Delivered" name="Van__Delivered" initialMarking="0" invariant="&lt; inf"/>
    <place id="Van__Idle" name="Van__Idle" initialMarking="1" invariant="&lt; inf"/>
    <place id="Van__Driving" name="Van__Driving" initialMarking="0" invariant="&lt;= 3"/>
    <place id="Van__Spoilt" name="Van__Spoilt" initialMarking="0" invariant="&lt; inf"/>
    <transition id="Depot__pack" name="Depot__pack" urgent="false"/>
    <transition id="Depot__rest" name="Depot__rest" urgent="false"/>
    <transition id="Van__load" name="Van__load" urgent="true"/>
    <transition id="Van__arrive" name="Van__arrive" urgent="false"/>
    <transition id="Van__spoil" name="Van__spoil" urgent="false"/>
    <inputArc inscription="[0,inf)" source="Depot__Stock" target="Depot__pack"/>
    <inputArc inscription="[1,2]" source="Depot__Packer" target="Depot__pack"/>
    <outputArc inscription="1" source="Depot__pack" target="Depot__Packer"/>
    <outputArc inscription="1" source="Depot__pack" target="Ramp"/>
    <inputArc inscription="[0,inf)" source="Depot__Packer" target="Depot__rest"/>
    <inhibitorArc inscription="[0,inf)" source="Depot__Stock" target="Depot__rest"/>
    <transportArc inscription="[0,inf)" source="Ramp" transition="Van__load" target="Van__Cargo" weight="2"/>
    <inputArc inscription="[0,inf)" source="Van__Idle" target="Van__load"/>
    <outputArc inscription="1" source="Van__load" target="Van__Driving"/>
    <transportArc inscription="[0,inf)" source="Van__Cargo" transition="Van__arrive" target="Van__Delivered" weight="2"/>
    <inputArc inscription="[2,3]" source="Van__Driving" target="Van__arrive"/>
    <outputArc inscription="1" source="Van__arrive" target="Van__Idle"/>
    <inputArc inscription="(5,inf)" source="Van__Cargo" target="Van__spoil"/>
    <outputArc inscription="1" source="Van__spoil" target="Van__Spoilt"/>
  </net>
</pnml>

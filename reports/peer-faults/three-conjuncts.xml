<pnml>
  <declaration><structure><declarations>
    <namedsort id="dot" name="dot"><dot/></namedsort>
    <namedsort id="A" name="A"><cyclicenumeration><feconstant id="a0" name="A"/></cyclicenumeration></namedsort>
    <variabledecl id="x0" name="x0"><usersort declaration="A"/></variabledecl>
    <variabledecl id="x1" name="x1"><usersort declaration="A"/></variabledecl>
  </declarations></structure></declaration>
  <net id="Net" active="true" type="P/T net">
    <place id="p0" name="p0" initialMarking="0" invariant="&lt; inf" displayName="true" nameOffsetX="0" nameOffsetY="0" positionX="90" positionY="90">
      <type><structure><usersort declaration="A"/></structure></type>
    </place>
    <transition id="t2" name="t2" urgent="false" player="0" displayName="true" nameOffsetX="0" nameOffsetY="0" positionX="150" positionY="330" angle="90">
      <condition><structure><and><subterm><equality><subterm><variable refvariable="x0"/></subterm><subterm><variable refvariable="x0"/></subterm></equality></subterm><subterm><greaterthanorequal><subterm><variable refvariable="x1"/></subterm><subterm><useroperator declaration="a0"/></subterm></greaterthanorequal></subterm><subterm><lessthan><subterm><variable refvariable="x0"/></subterm><subterm><useroperator declaration="a0"/></subterm></lessthan></subterm></and></structure></condition></transition>
    <arc id="t2_p0" source="t2" target="p0" type="normal" inscription="1" weight="1">
      <hlinscription><structure><numberof><subterm><numberconstant value="1"><positive/></numberconstant></subterm><subterm><variable refvariable="x0"/></subterm></numberof></structure></hlinscription>
    </arc>
  </net>
  <feature isColored="true" isGame="false" isTimed="true"/>
</pnml>

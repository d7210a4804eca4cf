%grmtools{allow_wholeline_comments}
%x comment
%%
// Numbers have no sign.
[0-9]+ "INT"
\+ "+"
".*?" "STRING"
<INITIAL,comment>/\* <+comment>;
<comment>\*/ <-comment>;
<comment>. ;
[a-z]+ 'NAME'
=|=> "ARROW"
[\t\n ]+ ;
